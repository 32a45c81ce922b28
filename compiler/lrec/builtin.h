// The names and types of the predefined constants.
#pragma once

#include "lrec/term.h"

#include <array>
#include <cstddef>
#include <string_view>

namespace pcfc::lrec {

struct BuiltinInfo {
  Builtin builtin;
  std::string_view name;
  /// In prefix notation: `>` is -o, `*` is the tensor, and `a` and `b` stand for any types.
  std::string_view type;
  /// The arguments that it takes before it does anything.
  std::size_t arity;
};

constexpr auto builtins = std::to_array<BuiltinInfo>({
    {Builtin::duplicate, "D", ">a*aa", 1},
    {Builtin::consume, "E", ">a>bb", 1},
    {Builtin::make, "M", "a", 0},
    {Builtin::succ, "succ", ">NN", 1},
    {Builtin::pred, "pred", ">NN", 1},
    {Builtin::iszero, "iszero", ">NN", 1},
    {Builtin::cond, "cond", ">N>a>aa", 3},
    {Builtin::fixpoint, "Y", ">>aaa", 1},
    {Builtin::add, "add", ">N>NN", 2},
    {Builtin::sub, "sub", ">N>NN", 2},
    {Builtin::mul, "mul", ">N>NN", 2},
    {Builtin::div, "div", ">N>NN", 2},
    {Builtin::mod, "mod", ">N>NN", 2},
    {Builtin::pow, "pow", ">N>NN", 2},
    {Builtin::eq, "eq", ">N>NN", 2},
    {Builtin::lt, "lt", ">N>NN", 2},
    {Builtin::iadd, "iadd", ">N>NN", 2},
    {Builtin::isub, "isub", ">N>NN", 2},
    {Builtin::imul, "imul", ">N>NN", 2},
    {Builtin::ilt, "ilt", ">N>NN", 2},
    {Builtin::natrec, "natrec", ">N>a>>N>aaa", 3},
    {Builtin::iter, "iter", ">N>a>>aaa", 3},
    {Builtin::mu, "mu", ">N>N>>NNN", 3},
    {Builtin::fst, "fst", ">*aba", 1},
    {Builtin::snd, "snd", ">*abb", 1},
    {Builtin::unpack, "unpack", ">*ab*ab", 1},
});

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

} // namespace pcfc::lrec
