// The names and types of the predefined constants.
#pragma once

#include "lrec/term.h"

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace pcfc::lrec {

struct BuiltinInfo {
  Builtin builtin;
  std::string_view name;
  /// A and B stand for any types.
  std::string_view type;
  /// The arguments that it takes before it does anything.
  std::size_t arity;
};

constexpr auto builtins = std::to_array<BuiltinInfo>({
    {Builtin::duplicate, "D", "A -o A * A", 1},
    {Builtin::consume, "E", "A -o B -o B", 1},
    {Builtin::make, "M", "A", 0},
    {Builtin::succ, "succ", "N -o N", 1},
    {Builtin::pred, "pred", "N -o N", 1},
    {Builtin::iszero, "iszero", "N -o N", 1},
    {Builtin::cond, "cond", "N -o A -o A -o A", 3},
    {Builtin::fixpoint, "Y", "(A -o A) -o A", 1},
#define PCFC_OPERATOR(name, operation, is_signed) {Builtin::name, #name, "N -o N -o N", 2},
#include "lrec/operators.def"
    {Builtin::natrec, "natrec", "N -o A -o (N -o A -o A) -o A", 3},
    {Builtin::iter, "iter", "N -o A -o (A -o A) -o A", 3},
    {Builtin::mu, "mu", "N -o N -o (N -o N) -o N", 3},
    {Builtin::fst, "fst", "A * B -o A", 1},
    {Builtin::snd, "snd", "A * B -o B", 1},
    {Builtin::unpack, "unpack", "A * B -o A * B", 1},
    {Builtin::evaluate, "evaluate", "N -o (N -o A) -o A", 2},
    {Builtin::put, "put", "N -o N", 1},
    {Builtin::bottom, "⊥", "A", 0},
});

/// Whether it stands for a term of the paper's calculus.
constexpr bool has_encoding(Builtin builtin) {
  return builtin != Builtin::put && builtin != Builtin::bottom;
}

constexpr const BuiltinInfo& info(Builtin builtin) {
  return builtins.at(static_cast<std::size_t>(builtin));
}

static_assert(
    [] {
      for (const BuiltinInfo& entry : builtins)
        if (&info(entry.builtin) != &entry)
          return false;
      return true;
    }(),
    "the table follows the order of the enumeration");

/// A constant's type, as a tree.
struct Scheme {
  static constexpr std::size_t most_unknowns = 2;

  TypeKind kind = TypeKind::number;
  /// 0 for A and 1 for B. Then the kind means nothing.
  std::optional<std::size_t> unknown = std::nullopt;
  /// The two sides of an arrow or a tensor.
  std::vector<Scheme> parts = {};
};

const Scheme& scheme_of(Builtin builtin);

} // namespace pcfc::lrec
