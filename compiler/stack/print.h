// The stack machine's code as text, for --emit=machine.
#pragma once

#include "stack/code.h"

#include <string>

namespace pcfc::stack {

std::string print(const Program& program);

} // namespace pcfc::stack
