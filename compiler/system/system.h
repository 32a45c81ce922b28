// What pcfc asks of the operating system in one call: files, the environment and a deep stack.
#pragma once

#include "support/source.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace pcfc::system {

/// Reads and decodes a file, or standard input for "-". Throws Failure, naming the cause.
support::SourceFile load_source(const std::string& path);

enum class FileKind : std::uint8_t { data, executable };

/// Writes to a file, a device, a descriptor such as /dev/fd/3, or standard output for "-". Links
/// are followed, and stay. A file is replaced in one step, so a failure leaves what was there, and
/// it keeps its mode. Throws Failure, naming the cause.
void write_output(const std::string& path, std::string_view bytes, FileKind kind = FileKind::data);

/// The value of an environment variable. One that is not set counts as empty.
std::string_view environment(const char* name);

/// Every `main` starts with this. It resets the signals, keeps the descriptor of a closed standard
/// stream from being reused, and makes std::cout and std::cerr wait if non-blocking and full.
void settle_inheritance();

/// Call this after a failed read. If `file` is non-blocking and merely had no input yet, it waits
/// for input and returns true.
bool await_input(int file);

/// Runs `work` on a large stack, and passes on what it throws.
/// Running out of that stack, or of memory, ends the process with a message and `exhausted`.
void run_on_deep_stack(llvm::function_ref<void()> work);

} // namespace pcfc::system
