// An L_rec program as JSON, for other programs to read. docs/lrec.md has the format.
#pragma once

#include "lrec/program.h"
#include "support/source.h"

#include <string>

namespace pcfc::lrec {

/// One line. Types are numbered in a table, since written out they can be exponentially large.
std::string to_json(const Program& program, const support::SourceFile& source);

} // namespace pcfc::lrec
