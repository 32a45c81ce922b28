// Turns a program's name hints into names that parse as the same program.
#pragma once

#include "lrec/program.h"

#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/StringSet.h>

#include <string>
#include <string_view>

namespace pcfc::lrec {

/// In `let <x, r> = t in let <y, z> = r in u`, the inner `let`, or else null.
/// The two are written as `let <x, y, z> = t in u`, so `r` has no name.
const LetPair* rest_of_tuple(const Program& program, const LetPair& let);

/// A hint is kept unless it is a keyword, names a constant that the program uses, or would hide
/// another name. Then it gets a number: `f_1` for a definition and `x1` for a variable.
class Names {
public:
  explicit Names(const Program& program);

  std::string_view operator[](VariableId variable) const { return variables_[variable]; }
  std::string_view operator[](DefinitionId definition) const { return definitions_[definition]; }

private:
  void reserve_constants(TermId term);
  void name_item(TermId term);
  void name_variables(TermId term);
  std::string_view name_variable(VariableId variable);
  std::string_view name_definition(DefinitionId definition);

  const Program& program_;
  /// Keywords, constants and the definitions so far.
  llvm::StringSet<> global_;
  /// Every name that a variable has had, and whether that variable is in scope now.
  llvm::StringMap<bool> local_;
  /// For each stem, a number below which every name is in `global_`.
  llvm::StringMap<unsigned> first_number_;
  /// For each stem, the last number that a variable of this item got.
  llvm::StringMap<unsigned> last_number_;
  support::IdVector<VariableId, std::string_view> variables_;
  support::IdVector<DefinitionId, std::string_view> definitions_;
};

/// Gives each variable the name that the printed program has for it, which tells copies apart.
void number_variables(Program& program);

} // namespace pcfc::lrec
