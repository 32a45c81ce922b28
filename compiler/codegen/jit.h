// Runs a program in this process, against the copy of the runtime that is already here.
#pragma once

#include "support/pass_timer.h"

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace llvm::orc {
class LLJIT;
} // namespace llvm::orc

namespace pcfc::codegen {

class Executable {
public:
  /// `object` must have been made with Options::is_jitted.
  Executable(std::string_view object, support::PassTimer& timer);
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

} // namespace pcfc::codegen
