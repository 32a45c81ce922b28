// An object to an executable, through the system's C compiler.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pcfc::codegen {

enum class Linkage : std::uint8_t { shared_libraries, self_contained };

/// Links with the runtime and GMP, by `$CC` or else `cc`, and returns the executable's bytes.
/// Throws Failure, naming the cause. No file is left behind, even on Ctrl-C.
std::string link(std::string_view object, Linkage linkage);

} // namespace pcfc::codegen
