#include "pcf/inference/unify.h"

#include "support/limits.h"
#include "support/spelling.h"

#include <fmt/format.h>

#include <algorithm>

namespace pcfc::pcf {

using support::Span;

Unifier::Unifier(TypedProgram& program, support::Diagnostics& diagnostics)
    : program_(program), types_(program.types), diagnostics_(diagnostics),
      copies_left_(8 * (support::limits::type_nodes + program.syntax.terms.size())) {}

TypeId Unifier::unknown(Level level, Span origin) {
  return types_.add({.level = level, .origin = origin});
}

TypeId Unifier::truth(Span origin) {
  return types_.add({.is_truth = true, .level = program_level, .origin = origin});
}

TypeId Unifier::nat(Span origin) {
  return types_.add({.kind = TypeKind::nat, .origin = origin});
}

TypeId Unifier::boolean(Span origin) {
  return types_.add({.kind = TypeKind::boolean, .origin = origin});
}

TypeId Unifier::compound(TypeKind kind, TypeId left, TypeId right, Span origin) {
  const TypeId id = types_.add({.kind = kind, .left = left, .right = right, .origin = origin});
  refresh_level(id);
  return id;
}

std::optional<Conflict> Unifier::unify(TypeId expected, TypeId found) {
  expected = types_.find(expected);
  found = types_.find(found);
  if (expected == found)
    return std::nullopt;
  const Type left = types_[expected];
  const Type right = types_[found];
  const Conflict conflict{expected, found};
  if (left.kind == TypeKind::unknown)
    return solve(expected, found, conflict);
  if (right.kind == TypeKind::unknown)
    return solve(found, expected, conflict);
  if (left.kind != right.kind)
    return conflict;
  if (!left.has_parts())
    return std::nullopt;
  if (const auto inner = unify(left.left, right.left))
    return inner;
  if (const auto inner = unify(left.right, right.right))
    return inner;
  // Merging the two is what keeps shared parts from being compared again.
  types_.link(found, expected);
  refresh_level(expected);
  return std::nullopt;
}

std::optional<Conflict> Unifier::solve(TypeId unknown, TypeId solution, Conflict conflict) {
  if (types_[unknown].is_truth) {
    if (types_[solution].has_parts())
      return conflict;
    if (types_[solution].kind == TypeKind::unknown) {
      types_.link(solution, unknown);
      return std::nullopt;
    }
  }
  start_traversal();
  if (!lower_unless_occurs(solution, unknown))
    return Conflict{unknown, solution, /*is_circular=*/true};
  types_.link(unknown, solution);
  return std::nullopt;
}

/// The occurs check. It also brings the unknowns of `id` out to the level of `unknown`.
bool Unifier::lower_unless_occurs(TypeId id, TypeId unknown) {
  id = types_.find(id);
  if (id == unknown)
    return false;
  Type& type = types_[id];
  const Level level = types_[unknown].level;
  if (type.level < level || visits_[id].traversal == traversal_)
    return true;
  visits_[id].traversal = traversal_;
  if (!type.has_parts()) {
    type.level = level;
    return true;
  }
  if (!lower_unless_occurs(type.left, unknown) || !lower_unless_occurs(type.right, unknown))
    return false;
  refresh_level(id);
  return true;
}

void Unifier::generalize(TypeId type, Level level, BindingId owner) {
  if (mark_generic(type, level, owner) > support::limits::type_nodes) {
    const Program& syntax = program_.syntax;
    reject_size(syntax.patterns[syntax.bindings[owner].clauses.front().pattern].span,
                "the type of this definition is larger than");
  }
}

/// Returns the number of nodes visited. A visit leaves a node generic or shallow, so none repeats.
std::size_t Unifier::mark_generic(TypeId id, Level level, BindingId owner) {
  Type& type = types_[id];
  if (type.level <= level || type.level == generic_level)
    return 0;
  if (!type.has_parts()) {
    type.level = generic_level;
    program_.owners[types_.find(id)] = owner;
    return 1;
  }
  const std::size_t on_left = mark_generic(type.left, level, owner);
  const std::size_t on_right = mark_generic(type.right, level, owner);
  refresh_level(id);
  return 1 + on_left + on_right;
}

TypeId Unifier::instantiate(TypeId type, Level level, TermId use) {
  start_traversal();
  return copy_generic(type, level, use);
}

TypeId Unifier::copy_generic(TypeId id, Level level, TermId use) {
  const Type type = types_[id];
  if (type.level != generic_level)
    return id;
  id = types_.find(id);
  if (visits_[id].traversal == traversal_)
    return visits_[id].copy;
  const Span where = program_.syntax.terms[use].span;
  if (copies_left_-- == 0)
    reject_size(where, "the types of the uses up to here are together far larger than");

  TypeId copy;
  if (type.has_parts()) {
    const TypeId left = copy_generic(type.left, level, use);
    const TypeId right = copy_generic(type.right, level, use);
    copy = compound(type.kind, left, right, type.origin);
  } else {
    copy = unknown(level, where);
    program_.type_arguments[use].push_back({id, copy});
  }
  visits_[id] = {traversal_, copy};
  return copy;
}

void Unifier::refresh_level(TypeId id) {
  Type& type = types_[id];
  type.level = std::max(types_[type.left].level, types_[type.right].level);
}

void Unifier::start_traversal() {
  visits_.resize(types_.size());
  ++traversal_;
}

void Unifier::reject_size(Span where, std::string_view what) {
  diagnostics_.reject(where, fmt::format("{} the limit of {} nodes for a type", what,
                                         support::with_commas(support::limits::type_nodes)));
}

} // namespace pcfc::pcf
