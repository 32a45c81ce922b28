// The terms of "L-types for resource awareness: an implicit name approach".
//
//     plain                    t ::= n | \ t | t t                                 section 2
//     explicit substitutions   t ::= … | t[[i]] | t{t, i}                          section 4
//     resources                t ::= n_α | \ t | t t | era n_α. t | dup n_α. t     section 5
#pragma once

#include "calculi/tree.h"
#include "support/span.h"

#include <array>
#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>

namespace pcfc::calculi::lam {

struct Calculus;
using Term = Tree<Calculus>;
using Terms = Store<Calculus>;

/// The index (n, α). Outside resource terms α is empty.
struct Index {
  std::uint64_t n = 0;
  /// α, in the digits 0 and 1: which copy this is.
  std::string path = {};
  support::Span span = {};

  /// (n, αβ).
  [[nodiscard]] Index copy(std::string_view beta) const { return {n, path + std::string(beta)}; }
  /// Whether this is `other` or, through any number of duplications, a copy of it.
  [[nodiscard]] bool stems_from(const Index& other) const {
    return n == other.n && path.starts_with(other.path);
  }

  /// Definition 9.
  friend std::strong_ordering operator<=>(const Index& left, const Index& right) {
    return std::tie(left.n, left.path) <=> std::tie(right.n, right.path);
  }
  friend bool operator==(const Index& left, const Index& right) {
    return left.n == right.n && left.path == right.path;
  }
};

/// Beyond the paper: a closed term that has a name and no rules, such as PCF's `succ`.
struct Constant {
  std::string_view name;
};

struct Lambda {
  Term body;
  support::Span span = {};
  static constexpr std::array children{&Lambda::body};
  static constexpr bool binds = true;
};

struct Apply {
  Term function;
  Term argument;
  static constexpr std::array children{&Apply::function, &Apply::argument};
};

/// `body[[i]]` raises the indices from i on.
struct Update {
  Term body;
  std::uint64_t i = 0;
  static constexpr std::array children{&Update::body};
};

/// `body{replacement, i}` replaces the index i, and lowers those above it.
struct Substitute {
  Term body;
  Term replacement;
  std::uint64_t i = 0;
  static constexpr std::array children{&Substitute::body, &Substitute::replacement};
};

/// `index` ⊙ `body`.
struct Erase {
  Index index;
  Term body;
  static constexpr std::array children{&Erase::body};
};

/// `index` ∇ `body`, which binds the copies 0 and 1 of `index`.
struct Duplicate {
  Index index;
  Term body;
  static constexpr std::array children{&Duplicate::body};
};

struct Calculus {
  using Shape = std::variant<Index, Constant, Lambda, Apply, Update, Substitute, Erase, Duplicate>;
  struct Summary {
    /// Every free index is below this. It is kept only for terms without explicit substitutions.
    std::uint64_t reach = 0;
  };
  static Summary summarize(const Shape& shape);
};

Term lambda(const Term& body);
Term apply(const Term& function, const Term& argument);
Term update(const Term& body, std::uint64_t i);
Term substitute(const Term& body, const Term& replacement, std::uint64_t i);
Term erase(Index index, const Term& body);
Term duplicate(Index index, const Term& body);

} // namespace pcfc::calculi::lam
