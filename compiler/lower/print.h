// Register code as text, for --emit=machine.
#pragma once

#include "lower/code.h"
#include "support/listing.h"

#include <string>

namespace pcfc::lower {

support::Listing list(const Program& program);

inline std::string print(const Program& program) {
  return list(program).text;
}

} // namespace pcfc::lower
