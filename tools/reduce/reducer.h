// Shrinking a program while it keeps some property.
#pragma once

#include "frontend/options.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <optional>
#include <string>

namespace pcfc::tools {

using Predicate = llvm::function_ref<bool(const std::string& text)>;

/// Whether pcfc accepts the text. `options` names its language.
bool is_well_typed(const std::string& text, const frontend::Options& options);

/// Edits `text` until no edit leaves it smaller and `interesting`, or the seconds are spent,
/// which it says on standard error. `interesting` is never asked the same thing twice.
std::string reduce(const std::string& text, frontend::Language language, Predicate interesting,
                   std::optional<double> seconds = std::nullopt);

} // namespace pcfc::tools
