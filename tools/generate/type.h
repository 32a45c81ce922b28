// The types that steer the generators. They stay small, so they are plain trees.
#pragma once

#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

namespace pcfc::tools {

struct Type {
  /// A count is a natural that is small enough to drive a loop.
  enum class Kind : std::uint8_t { natural, count, boolean, pair, arrow, variable };

  Kind kind = Kind::natural;
  std::vector<Type> parts = {};
  unsigned variable = 0;

  static Type natural() { return {Kind::natural}; }
  static Type count() { return {Kind::count}; }
  static Type boolean() { return {Kind::boolean}; }
  static Type pair(const Type& first, const Type& second) { return {Kind::pair, {first, second}}; }
  static Type arrow(const Type& from, const Type& to) { return {Kind::arrow, {from, to}}; }
  /// From a signature such as "(a>b)>a*n>c", with n, c and t for natural, count and truth value.
  /// Any other letter is the variable with that character's code.
  static Type parse(std::string_view signature);

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
  [[nodiscard]] const Type& left() const { return parts.front(); }
  [[nodiscard]] const Type& right() const { return parts.back(); }

  /// Whether a value of this type may stand where `wanted` is, as a count may for a natural.
  [[nodiscard]] bool fits(const Type& wanted) const;
  [[nodiscard]] Type substituted(const std::map<unsigned, Type>& substitution) const;
  /// The variables, with repeats.
  [[nodiscard]] std::vector<unsigned> variables() const;
};

} // namespace pcfc::tools
