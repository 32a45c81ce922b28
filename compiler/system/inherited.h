// What a process has from its parent: variables, signals and standard streams.
#pragma once

#include <string_view>

namespace pcfc::system {

/// The value of an environment variable. One that is not set counts as empty.
std::string_view environment(const char* name);

/// Every `main` starts with this. It resets the signals, keeps the descriptor of a closed standard
/// stream from being reused, and makes std::cout and std::cerr wait if non-blocking and full.
void settle_inheritance();

/// Call this after a failed read. If `file` is non-blocking and merely had no input yet, it waits
/// for input and returns true.
bool await_input(int file);

} // namespace pcfc::system
