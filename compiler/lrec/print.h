// Writes L_rec in the format that read.h reads.
#pragma once

#include "lrec/program.h"

#include <string>

namespace pcfc::lrec {

/// The whole program. Reading the text and printing it again gives the same bytes.
std::string print(const Program& program);

/// A type on one line, for messages. A huge type is cut short.
std::string print_type(const Types& types, TypeId type);

} // namespace pcfc::lrec
