// Writes L_rec in the format that read.h reads.
#pragma once

#include "lrec/program.h"

#include <cstddef>
#include <string>

namespace pcfc::lrec {

/// The whole program. Reading the text and printing it again gives the same bytes.
std::string print(const Program& program);

/// A type on one line, for messages. It is cut short after about `length` bytes.
std::string print_type(const Types& types, TypeId type, std::size_t length = 200);

} // namespace pcfc::lrec
