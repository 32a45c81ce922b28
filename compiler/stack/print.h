// The stack machine's code as text, for --emit=machine.
#pragma once

#include "stack/code.h"
#include "support/listing.h"

#include <string>

namespace pcfc::stack {

support::Listing list(const Program& program);

inline std::string print(const Program& program) {
  return list(program).text;
}

} // namespace pcfc::stack
