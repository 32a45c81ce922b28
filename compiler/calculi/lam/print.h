// Writes terms and L-types with indices, in the syntax of .lam files.
#pragma once

#include "calculi/lam/term.h"
#include "calculi/writer.h"

#include <span>
#include <string>

namespace pcfc::calculi::lam {

std::string print(const Index& index);
/// As in `[1, 4]`.
std::string print(std::span<const Index> l_type);
std::string print(const Term& term, Room room);

} // namespace pcfc::calculi::lam
