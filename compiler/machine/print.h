// Machine code as text, for --emit=machine.
#pragma once

#include "machine/code.h"
#include "support/listing.h"

#include <string>

namespace pcfc::machine {

support::Listing list(const Program& program);

inline std::string print(const Program& program) {
  return list(program).text;
}

} // namespace pcfc::machine
