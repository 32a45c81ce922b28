// Writes terms in the syntax of .bang files.
#pragma once

#include "calculi/bang/term.h"
#include "calculi/writer.h"

#include <span>
#include <string>
#include <string_view>

namespace pcfc::calculi::bang {

/// `outer` names the binders of the term's loose indices, outermost first.
std::string print(const Term& term, Room room, std::span<const std::string_view> outer = {});

} // namespace pcfc::calculi::bang
