// The untyped linear calculus: section 3 of Simpson's "Reduction in a linear lambda-calculus with
// applications to operational semantics".
//
//     M ::= x | M N | \x. M | \!x. M | !M
#pragma once

#include "calculi/scope.h"
#include "calculi/tree.h"
#include "support/span.h"

#include <array>
#include <cstdint>
#include <string_view>
#include <variant>

namespace pcfc::calculi::bang {

struct Calculus;
using Term = Tree<Calculus>;
using Terms = Store<Calculus>;

struct Bound {
  std::uint32_t index = 0;
  support::Span span = {};
};

struct Free {
  std::string_view name;
};

struct Apply {
  Term function;
  Term argument;
  static constexpr std::array children{&Apply::function, &Apply::argument};
};

/// `\x` is linear and `\!x` is not.
enum class Binding : std::uint8_t { linear, nonlinear };

struct Lambda {
  Binding binding = Binding::linear;
  std::string_view name;
  Term body;
  support::Span span = {};
  static constexpr std::array children{&Lambda::body};
  static constexpr bool binds = true;
};

struct Thunk {
  Term body;
  support::Span span = {};
  static constexpr std::array children{&Thunk::body};
};

struct Calculus {
  using Shape = std::variant<Bound, Free, Apply, Lambda, Thunk>;
  struct Summary {
    Loose loose = {};
    bool has_free_names = false;
    bool has_redex = false;
    /// One that is in no thunk.
    bool has_surface_redex = false;
  };
  static Summary summarize(const Shape& shape);
};

Term free_variable(Terms& terms, std::string_view name);
Term apply(const Term& function, const Term& argument);
Term thunk(const Term& body);

/// `(\x. M) N` or `(\!x. M) !N`.
bool is_redex(const Apply& application);

/// M[N/x], where `body` is M under the binder of x.
Term substitute(const Term& body, const Term& argument);

} // namespace pcfc::calculi::bang
