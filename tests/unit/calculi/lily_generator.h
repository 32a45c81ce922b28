// Random well-typed Lily programs, some of which diverge.
#pragma once

#include <string>

namespace pcfc::calculi::testing {

/// A program with one result, which has a type !τ if `exponential`.
std::string generate_lily(unsigned seed, bool exponential);

} // namespace pcfc::calculi::testing
