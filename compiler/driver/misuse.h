// Command lines that parse, but ask for what makes no sense. Each function throws a usage Failure.
#pragma once

#include "driver/command_line.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::driver {

[[noreturn]] void misuse(const std::string& problem,
                         const std::optional<std::string>& advice = std::nullopt);

using IsGiven = llvm::function_ref<bool(const char* option)>;
void refuse_misplaced_options(const CommandLine& line, IsGiven is_given);
void refuse_unfit_preludes(const CommandLine& line);

} // namespace pcfc::driver
