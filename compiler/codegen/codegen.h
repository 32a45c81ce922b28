// Register code to native code, through LLVM.
#pragma once

#include "lower/code.h"
#include "support/pass_timer.h"
#include "support/source.h"

#include "stack/code.h"
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>

namespace llvm::orc {
class LLJIT;
} // namespace llvm::orc

namespace pcfc::codegen {

/// What either back end gives.
using Code = std::variant<lower::Program, stack::Program>;

struct Options {
  /// LLVM's optimisation level, 0 to 3.
  unsigned level = 2;
  /// If set, the output has line tables for this file.
  const support::SourceFile* debug_source = nullptr;
  bool verify = false;
  /// The program counts its calls, and PCF_STATS shows all its work.
  bool count_work = false;
  /// The last result's type in the source's syntax, for the usage line. The default is L_rec's.
  std::optional<std::string> result_type = std::nullopt;
  /// The runtime may then lie too far from the code for a relative address.
  bool is_jitted = false;
};

enum class Format : std::uint8_t { llvm, assembly, object };

/// Returns the bytes of the output. An object defines `main`, and needs the runtime and GMP.
std::string compile(const Code& program, Format format, const Options& options,
                    support::PassTimer& timer);

/// A program compiled into this process's memory.
class Executable {
public:
  Executable(const Code& program, const Options& options, support::PassTimer& timer);
  Executable(const Executable&) = delete;
  Executable& operator=(const Executable&) = delete;
  ~Executable();

  /// `command` starts with the program's name. Like a compiled program, it ends the process if it
  /// runs out of stack or memory.
  [[nodiscard]] int run(std::span<const std::string> command) const;

private:
  std::unique_ptr<llvm::orc::LLJIT> jit_;
  int (*main_)(int, const char* const*) = nullptr;
};

inline int run(const Code& program, std::span<const std::string> command, const Options& options,
               support::PassTimer& timer) {
  return Executable(program, options, timer).run(command);
}

} // namespace pcfc::codegen
