// Machine code as text, for --emit=machine.
#pragma once

#include "machine/code.h"

#include <string>

namespace pcfc::machine {

std::string print(const Program& program);

} // namespace pcfc::machine
