// Lily's terms: section 2 of Simpson's "Reduction in a linear lambda-calculus with applications to
// operational semantics".
//
//     t ::= x | \x : σ. t | s t | !t | let !x = s in t | /\α. t | t [σ] | rec x : σ. t
#pragma once

#include "calculi/lily/type.h"
#include "calculi/scope.h"
#include "calculi/tree.h"
#include "support/span.h"

#include <array>
#include <cstdint>
#include <string_view>
#include <variant>

namespace pcfc::calculi::lily {

struct Calculus;
using Term = Tree<Calculus>;
using Terms = Store<Calculus>;

struct Variable {
  std::uint32_t index = 0;
};

struct Lambda {
  std::string_view name;
  Type type;
  Term body;
  static constexpr std::array children{&Lambda::body};
};

struct Apply {
  Term function;
  Term argument;
  static constexpr std::array children{&Apply::function, &Apply::argument};
};

struct Thunk {
  Term body;
  static constexpr std::array children{&Thunk::body};
};

struct Let {
  std::string_view name;
  Term subject;
  Term body;
  /// Where the name is written, for messages.
  support::Span span = {};
  static constexpr std::array children{&Let::subject, &Let::body};
};

struct TypeLambda {
  std::string_view name;
  Term body;
  static constexpr std::array children{&TypeLambda::body};
};

struct TypeApply {
  Term function;
  Type argument;
  static constexpr std::array children{&TypeApply::function};
};

struct Rec {
  std::string_view name;
  Type type;
  Term body;
  support::Span span = {};
  static constexpr std::array children{&Rec::body};
};

// The rest arise only in a run.

/// A variable of the heap of Figure 7.
struct Location {
  std::uint64_t address = 0;
  std::string_view name;
  /// What evaluation by name would have put here, which is how the variable prints in a result.
  Term origin;
  support::Span span = {};
};

/// The values that a numeral is applied to, so that it can be counted.
struct Zero {};
struct Successor {
  Term predecessor;
  static constexpr std::array children{&Successor::predecessor};
};

struct Calculus {
  using Shape = std::variant<Variable, Lambda, Apply, Thunk, Let, TypeLambda, TypeApply, Rec,
                             Location, Zero, Successor>;
  struct Summary {
    Loose variables = {};
    Loose type_variables = {};
    bool has_locations = false;
  };
  static Summary summarize(const Shape& shape);
};

/// v ::= \x : σ. t | !t | /\α. t
bool is_value(const Term& term);

// Programs are closed and evaluation never goes under a binder, so in both substitutions what is
// put in is closed, and `body` is closed but for the one variable.

/// t[s/x].
Term substitute(const Term& body, const Term& argument);
/// t[σ/α].
Term substitute(const Term& body, Type argument, Types& types);

} // namespace pcfc::calculi::lily
