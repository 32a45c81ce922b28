// What a process has from its parent: variables, signals and standard streams.
#pragma once

#include <string_view>

namespace pcfc::system {

/// A variable that is not set is empty, and the two are never told apart.
std::string_view environment(const char* name);

/// Every `main` starts with this. It resets the signals, keeps a closed standard stream from being
/// given to some other file, and makes std::cout and std::cerr wait where their descriptors do not.
void settle_inheritance();

/// For a read that has failed: whether it only came too early. If so, this waits for the input.
bool await_input(int file);

} // namespace pcfc::system
