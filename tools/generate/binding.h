// What a generated PCF term may refer to, and the ways to get a wanted type out of it.
#pragma once

#include "generate/type.h"

#include <climits>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace pcfc::tools {

/// A name, or a call that is safe to make, such as `(f (n - 1) $1)` in the body of `f`.
struct Binding {
  std::string pattern;
  Type type;
  /// The types of $1, $2 and so on.
  std::vector<Type> holes = {};
  /// The variables of `type` that each use may instantiate.
  std::vector<unsigned> generic = {};
  /// Recursive calls are rationed, to keep the work polynomial in small counts.
  unsigned most_uses = UINT_MAX;
  unsigned uses = 0;
};

enum class Elimination : std::uint8_t { apply, first, second };

struct Path {
  std::vector<Elimination> steps;
  /// For those generic variables that the wanted type decides.
  std::map<unsigned, Type> substitution;
};

/// Every way from a binding to a term that fits `wanted`.
std::vector<Path> paths_to(const Binding& binding, const Type& wanted);

} // namespace pcfc::tools
