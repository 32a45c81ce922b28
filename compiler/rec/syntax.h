// The syntax tree of REC: first-order recursion equations over the integers.
#pragma once

#include "support/id.h"
#include "support/natural.h"
#include "support/span.h"

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace pcfc::rec {

using TermId = support::Id<struct TermTag>;
using EquationId = support::Id<struct EquationTag>;
using DeclarationId = support::Id<struct DeclarationTag>;

struct Name {
  std::string text;
  support::Span span;
};

enum class Operator : std::uint8_t { add, subtract, multiply };

inline char spelling_of(Operator op) {
  return std::string_view("+-*").at(static_cast<std::size_t>(op));
}

/// `-3` is a Number, and any other `-t` is `0 - t`.
struct Number {
  support::Integer value;
};
struct Variable {
  EquationId equation;
  std::uint32_t index;
};
/// The parser gives every name as a Call. `resolve` finds its equation, or makes it a Variable.
struct Call {
  Name name;
  bool has_brackets = false;
  std::vector<TermId> arguments = {};
  EquationId equation = {};
};
struct Binary {
  Operator op;
  TermId left;
  TermId right;
};
struct If {
  TermId test;
  TermId zero;
  TermId otherwise;
};
struct Let {
  DeclarationId declaration;
  TermId body;
};

struct Term {
  std::variant<Number, Variable, Call, Binary, If, Let> node;
  support::Span span;
};

struct Equation {
  Name name;
  DeclarationId declaration;
  std::vector<Name> parameters = {};
  /// None if the equation could not be parsed. Then nothing is known of its arity.
  TermId body = {};
};

/// Equations that call one another in a cycle, or one that is in no cycle.
struct Group {
  std::vector<EquationId> equations = {};
  bool recursive = false;
};

/// Equations that see each other.
struct Declaration {
  /// The innermost equation that it stands in, if any.
  EquationId enclosing = {};
  std::vector<EquationId> equations = {};
  /// The same, split by `resolve` so that a group calls only itself and earlier groups.
  std::vector<Group> groups = {};
};

struct Program {
  static constexpr DeclarationId top_level{0};

  support::IdVector<TermId, Term> terms;
  support::IdVector<EquationId, Equation> equations;
  support::IdVector<DeclarationId, Declaration> declarations{1};
  /// With none, the result is `main()`, and the command line gives its arguments.
  std::vector<TermId> results;

  [[nodiscard]] bool is_top_level(EquationId id) const {
    return equations[id].declaration == top_level;
  }
  [[nodiscard]] EquationId main() const { return declarations[top_level].equations.back(); }
};

} // namespace pcfc::rec
