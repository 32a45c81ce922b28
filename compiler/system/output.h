// Writing a file whole or not at all.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pcfc::system {

enum class FileKind : std::uint8_t { data, executable };

/// Writes to a file, a device, a descriptor such as /dev/fd/3, or standard output for "-". Links
/// are followed, and stay. A file is replaced in one step, so a failure leaves what was there, and
/// it keeps its mode. Throws Failure, naming the cause.
void write_output(const std::string& path, std::string_view bytes, FileKind kind = FileKind::data);

} // namespace pcfc::system
