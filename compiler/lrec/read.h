// Reads the text format of L_rec.
#pragma once

#include "lrec/program.h"
#include "support/diagnostic.h"
#include "support/source.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <string>
#include <vector>

namespace pcfc::lrec {

/// The type of a definition or a result, in source syntax. A huge type is cut short.
struct Signature {
  /// Empty for a result.
  std::string name;
  std::string type;
};

struct Reading {
  /// Has one definition for each type at which a `def` is used, and one for a `def` that is not.
  Program program;
  /// One for each item of the file, in order.
  std::vector<Signature> signatures;
};

/// Parses a file, checks that it is linear, infers its types and instantiates its definitions.
/// Reports the errors of every item, then throws Rejected if there are any.
/// `last_type` may choose an instance of the last result's type. By default its unknowns are N.
Reading read(const support::SourceFile& source, support::Diagnostics& diagnostics,
             llvm::function_ref<TypeId(Types&)> last_type = nullptr);

} // namespace pcfc::lrec
