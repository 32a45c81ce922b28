// Machine code to native code, through LLVM.
#pragma once

#include "machine/code.h"
#include "support/pass_timer.h"
#include "support/source.h"

#include <cstdint>
#include <span>
#include <string>

namespace pcfc::codegen {

struct Options {
  /// LLVM's optimisation level, 0 to 3.
  unsigned level = 2;
  /// If set, the output has line tables for this file.
  const support::SourceFile* debug_source = nullptr;
  bool verify = false;
};

enum class Format : std::uint8_t { llvm, assembly, object };

/// Returns the bytes of the output. An object defines `main`, and needs the runtime and GMP.
std::string compile(const machine::Program& program, Format format, const Options& options,
                    support::PassTimer& timer);

/// Compiles in memory and runs in this process. `command` starts with the program's name.
/// Like a compiled program, it ends the process if it runs out of stack or memory.
int run(const machine::Program& program, std::span<const std::string> command,
        const Options& options, support::PassTimer& timer);

} // namespace pcfc::codegen
