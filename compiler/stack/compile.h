// Pure L_rec to the code of the stack machine.
#pragma once

#include "stack/code.h"

namespace pcfc::stack {

/// Takes a program that has no derived form but `put`.
Program compile(lrec::Program pure, bool is_by_need);

} // namespace pcfc::stack
