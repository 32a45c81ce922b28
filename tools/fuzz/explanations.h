// `pcf-fuzz --explain`: holds `pcfc explain` to its promise.
#pragma once

#include "explain/explanation.h"
#include "fuzz/campaign.h"

namespace pcfc::tools {

/// Parses and evaluates every term that is shown for each sample. Gives the exit status.
int fuzz_explanations(const Request& request, llvm::function_ref<Sample(std::uint64_t)> generate);

/// Whether the node follows from its premises by its rule, as far as their text shows.
bool follows_by_evaluation_rule(const explain::Tree& node, frontend::Language language);
bool follows_by_typing_rule(const explain::Tree& node, frontend::Language language);

} // namespace pcfc::tools
