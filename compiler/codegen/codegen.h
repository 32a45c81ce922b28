// Either back end's code to native code, through LLVM.
#pragma once

#include "lower/code.h"
#include "stack/code.h"
#include "support/pass_timer.h"
#include "support/source.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

namespace llvm {
class LLVMContext;
class Module;
class TargetMachine;
} // namespace llvm

namespace pcfc::codegen {

/// What either back end gives.
using Code = std::variant<lower::Program, stack::Program>;

struct Options {
  /// LLVM's optimisation level, 0 to 3.
  unsigned level = 2;
  /// If set, the output has line tables for this file.
  const support::SourceFile* debug_source = nullptr;
  /// Values and blocks have names, for a reader of the IR.
  bool keeps_names = false;
  bool verify = false;
  /// The program counts its calls, and PCF_STATS shows all its work.
  bool count_work = false;
  /// The last result's type in the source's syntax, for the usage line. The default is L_rec's.
  std::optional<std::string> result_type = std::nullopt;
  /// The runtime may then lie too far from the code for a relative address.
  bool is_jitted = false;
  /// What the program says on finding that the term at a span has no value.
  std::function<std::string(support::Span)> loop_message = [](support::Span) {
    return "a loop was detected";
  };
};

/// A program as LLVM IR, optimised.
class Module {
public:
  Module(const Code& program, const Options& options, support::PassTimer& timer);
  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;
  ~Module();

  [[nodiscard]] std::string print() const;
  /// Each of these two uses the IR up. An object defines `main`, and needs the runtime and GMP.
  std::string to_assembly() { return generate(/*is_object=*/false); }
  std::string to_object() { return generate(/*is_object=*/true); }

private:
  std::string generate(bool is_object);

  support::PassTimer& timer_;
  std::unique_ptr<llvm::TargetMachine> target_;
  std::unique_ptr<llvm::LLVMContext> context_;
  std::unique_ptr<llvm::Module> module_;
};

enum class Linkage : std::uint8_t { shared_libraries, self_contained };

/// Links with the runtime and GMP, by `$CC` or else `cc`, and returns the executable's bytes.
/// Throws Failure, naming the cause. No file is left behind, even on Ctrl-C.
std::string link(std::string_view object, Linkage linkage);

} // namespace pcfc::codegen
