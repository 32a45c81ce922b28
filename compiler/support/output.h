// Writing a file whole or not at all.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pcfc::support {

enum class FileKind : std::uint8_t { data, executable };

/// Writes to a file, a device, or standard output for "-". A file is replaced in one step, so a
/// failure leaves what was there. Throws Failure, naming the cause.
void write_output(const std::string& path, std::string_view bytes, FileKind kind = FileKind::data);

} // namespace pcfc::support
