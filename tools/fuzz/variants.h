// The method of "Compiler Validation via Equivalence Modulo Inputs". A *variant* of a program
// differs from it only in terms that one run never evaluates, so that run has the same output. A
// compiler that evaluates such a term early, or draws a conclusion from it, gives another.
#pragma once

#include "generate/chooser.h"

#include <cstdint>
#include <string>
#include <variant>

namespace pcfc::tools {

/// Why a program has no variant.
enum class Obstacle : std::uint8_t {
  rejected,
  bad_arguments,
  other_language,
  outside_dialect,
  unfinished,
  fully_evaluated
};

using Variant = std::variant<Sample, Obstacle>;

/// For a dialect: whether it can say the program. Its programs take no arguments, so a variant has
/// the arguments of its run written into its last result.
using DialectTest = llvm::function_ref<bool(const std::string& text)>;

/// A variant for one of the original's runs, or for small arguments if it has none. The variant has
/// that one run. The work is done in a child, so no program can take pcf-fuzz down.
Variant vary(const Sample& original, Chooser chooser, DialectTest dialect_can_say = nullptr);

} // namespace pcfc::tools
