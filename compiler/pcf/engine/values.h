// What the source engine computes with. A term and its environment stand for the closed term that
// the paper's rules would get by substitution.
#pragma once

#include "pcf/engine/heap.h"
#include "pcf/syntax.h"

#include <memory>
#include <utility>
#include <variant>

namespace pcfc::pcf {

struct Thunk;
struct Scope;
using ThunkRef = std::shared_ptr<Thunk>;
using Environment = std::shared_ptr<const Scope>;

/// A Function term.
struct Closure {
  TermId term;
  Environment environment;
};
struct Components {
  ThunkRef first;
  ThunkRef second;
};
/// A Constant term. Only `cond` can have arguments and still be a value.
struct Partial {
  TermId constant;
  ThunkRef test = nullptr;
  ThunkRef zero = nullptr;
};
using Value = std::variant<support::Natural, bool, Closure, Components, Partial>;

struct Code {
  TermId term;
  Environment environment;
};
/// Y f
struct Fixpoint {
  ThunkRef function;
};
/// The recursor `code`, with `count` for its first part.
struct Recursion {
  Code code;
  support::Natural count;
};
/// The name `binder` of a `let rec`, whose Scope is `group`.
struct Unrolling {
  BinderId binder;
  Environment group;
};
/// The name `binder` in a top-level tuple pattern.
struct Selection {
  BinderId binder;
  PatternId pattern;
  ThunkRef subject;
};
using Computation = std::variant<Value, Code, Fixpoint, Recursion, Unrolling, Selection, ThunkRef>;

struct Thunk : Cell {
  Thunk(Computation initial, bool shared) : state(std::move(initial)), is_shared(shared) {}

  Computation state;
  /// Its value replaces it once that is known.
  bool is_shared;
};

/// Binds one name, or within a `let rec` all the names of `group`. No scope can reach itself.
struct Scope : Cell {
  Scope(BinderId name, ThunkRef value, Environment rest)
      : binder(name), thunk(std::move(value)), outer(std::move(rest)) {}
  Scope(BindingId binding, Environment rest) : group(binding), outer(std::move(rest)) {}

  BinderId binder;
  ThunkRef thunk;
  BindingId group;
  Environment outer;
};

/// The scope that binds a name. It is null for a top-level name.
inline const Environment& find_scope(const Program& program, const Environment& environment,
                                     BinderId binder) {
  const BindingId binding = program.binders[binder].binding;
  const Environment* scope = &environment;
  while (*scope && (*scope)->binder != binder && !(binding.valid() && (*scope)->group == binding))
    scope = &(*scope)->outer;
  return *scope;
}

} // namespace pcfc::pcf
