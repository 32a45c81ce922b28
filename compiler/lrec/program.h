// A whole L_rec program: monomorphic definitions, and the results to print.
#pragma once

#include "lrec/format.h"
#include "lrec/term.h"
#include "lrec/type.h"
#include "support/natural.h"

#include <llvm/ADT/ArrayRef.h>

#include <string>
#include <vector>

namespace pcfc::lrec {

/// Each variable has one binder. Names are hints: the printer makes them distinct.
struct Variable {
  std::string name;
  TypeId type;
  support::Span span;
};

/// A closed term. It refers only to earlier definitions.
struct Definition {
  std::string name;
  TermId body;
  support::Span span;
};

struct Result {
  TermId term;
  /// The term's type, with Bool, Int or Unit in place of N where values are written so.
  TypeId annotation;
};

/// Terms form trees. The tables may also hold terms that nothing reaches.
struct Program {
  Types types;
  support::IdVector<TermId, Term> terms;
  support::IdVector<VariableId, Variable> variables;
  support::IdVector<NumeralId, support::Natural> numerals;
  support::IdVector<FormatId, Format> formats;
  support::IdVector<DefinitionId, Definition> definitions;
  std::vector<Result> results;

  /// The node of `term` if it is a `Kind`, else null. Adding a term invalidates the pointer.
  template <typename Kind>
  [[nodiscard]] const Kind* as(TermId term) const {
    return std::get_if<Kind>(&terms[term].node);
  }
  [[nodiscard]] TypeId type_of(TermId term) const { return terms[term].type; }

  /// Adds a term, whose type follows from its parts. A Constant needs add_constant.
  TermId add(Node node, support::Span span = {});
  TermId add_constant(Builtin builtin, TypeId type, support::Span span = {});
  TermId add_numeral(support::Natural value, support::Span span = {});
  /// `builtin arguments…`, of type `result`.
  TermId add_call(Builtin builtin, llvm::ArrayRef<TermId> arguments, TypeId result,
                  support::Span span = {});

  TermId add_put(Format format, TermId operand, support::Span span = {});
  /// let !variable = value in body
  TermId add_strict_let(VariableId variable, TermId value, TermId body, support::Span span = {});

  /// The type of a function from `arguments` to `result`.
  TypeId function_type(llvm::ArrayRef<TermId> arguments, TypeId result);
};

/// Takes a program whose variables occur any number of times, and makes it linear: a copy goes
/// where the uses of a variable part, and an erasure under a binder that has none.
/// The branches of an `ifz` share their variables, so each erases those that only the other uses.
void linearize(Program& program);

/// Reports a bug unless the program is closed, linear and well typed.
void verify(const Program& program);

} // namespace pcfc::lrec
