#include "calculi/lam/resource_rules.h"

#include "calculi/lam/lam.h"
#include "calculi/zipper.h"
#include "support/spelling.h"

#include <fmt/format.h>

#include <utility>
#include <vector>

namespace pcfc::calculi::lam {
namespace {

/// The index that a node uses up, if any.
template <typename Shape>
auto* index_in(Shape& shape) {
  if (auto* node = std::get_if<Erase>(&shape))
    return &node->index;
  if (auto* node = std::get_if<Duplicate>(&shape))
    return &node->index;
  return std::get_if<Index>(&shape);
}

/// Whether `index` is in the L-type of `term`.
bool is_free_in(const Index& index, const Term& term) {
  std::vector<std::pair<const Term*, std::uint64_t>> pending{{&term, index.n}};
  while (!pending.empty()) {
    const auto [subterm, n] = pending.back();
    pending.pop_back();
    if (subterm->summary().reach <= n)
      continue;
    const Index* used = index_in(subterm->shape());
    if (used != nullptr && used->n == n && used->path == index.path)
      return true;
    for (unsigned slot = 0; const Term* next = child(*subterm, slot); ++slot)
      pending.emplace_back(next, subterm->is<Lambda>() ? n + 1 : n);
  }
  return false;
}

/// t[from ← to] (Definition 13), for two copies of one variable.
Term replace(const Term& term, const Index& from, const Index& to) {
  Zipper<Calculus> zipper(term);
  bool enter = false;
  do {
    const std::uint64_t n = from.n + zipper.binders();
    enter = zipper.focus().summary().reach > n;
    const Index* used = index_in(zipper.focus().shape());
    if (used != nullptr && used->n == n && used->path.starts_with(from.path)) {
      Calculus::Shape renamed = zipper.focus().shape();
      index_in(renamed)->path.replace(0, from.path.size(), to.path);
      zipper.replace(term.store().make(std::move(renamed)));
    }
  } while (zipper.next(enter));
  return zipper.focus();
}

// \ era (n+1, α). t → era (n, α). \ t
std::optional<Rewrite> rule_for(const Lambda& node) {
  const auto* inner = node.body.as<Erase>();
  if (inner == nullptr || inner->index.n == 0)
    return std::nullopt;
  return Rewrite{"lam-era", erase({inner->index.n - 1, inner->index.path}, lambda(inner->body))};
}

std::optional<Rewrite> rule_for(const Apply& node) {
  if (const auto* left = node.function.as<Erase>()) // (era i. t1) t2 → era i. t1 t2
    return Rewrite{"AppL-era", erase(left->index, apply(left->body, node.argument))};
  if (const auto* right = node.argument.as<Erase>()) // t1 (era i. t2) → era i. t1 t2
    return Rewrite{"AppR-era", erase(right->index, apply(node.function, right->body))};
  return std::nullopt;
}

// era (n, α). era (m, β). t → era (m, β). era (n, α). t, if n < m
std::optional<Rewrite> rule_for(const Erase& node) {
  const auto* inner = node.body.as<Erase>();
  if (inner == nullptr || node.index.n >= inner->index.n)
    return std::nullopt;
  return Rewrite{"era-era", erase(inner->index, erase(node.index, inner->body))};
}

// dup i. t1 t2 → (dup i. t1) t2 or t1 (dup i. t2), if both copies of i are on that side
std::optional<Rewrite> duplicate_over(const Index& i, const Apply& node) {
  // Each copy is on exactly one side, so it is enough to search the lower of the two.
  const bool search_left = node.function.height() < node.argument.height();
  const Term& side = search_left ? node.function : node.argument;
  const bool found = is_free_in(i.copy("0"), side);
  if (found != is_free_in(i.copy("1"), side))
    return std::nullopt;
  if (found == search_left)
    return Rewrite{"AppL-dup", apply(duplicate(i, node.function), node.argument)};
  return Rewrite{"AppR-dup", apply(node.function, duplicate(i, node.argument))};
}

Rewrite duplicate_over(const Index& i, const Erase& node) {
  const auto& [j, t] = node;
  if (j == i.copy("1")) // dup i. era i1. t → t[i0 ← i]
    return {"era-dup1", replace(t, i.copy("0"), i)};
  if (j == i.copy("0")) // dup i. era i0. t → t[i1 ← i]
    return {"era-dup0", replace(t, i.copy("1"), i)};
  return {"era-dup", erase(j, duplicate(i, t))}; // dup i. era j. t → era j. dup i. t, otherwise
}

std::optional<Rewrite> duplicate_over(const Index& i, const Duplicate& node) {
  const auto& [j, t] = node;
  if (j == i.copy("1")) { // dup i. dup i1. t → dup i. dup i0. t[i0 ← i00][i10 ← i01][i11 ← i1]
    Term renamed = replace(t, i.copy("0"), i.copy("00"));
    renamed = replace(renamed, i.copy("10"), i.copy("01"));
    renamed = replace(renamed, i.copy("11"), i.copy("1"));
    return Rewrite{"dup-dup1", duplicate(i, duplicate(i.copy("0"), renamed))};
  }
  if (j < i) // dup i. dup j. t → dup j. dup i. t, if j < i, so that j is no copy of i
    return Rewrite{"dup-dup2", duplicate(j, duplicate(i, t))};
  return std::nullopt;
}

std::optional<Rewrite> rule_for(const Duplicate& node) {
  const auto& [i, t] = node;
  if (const auto* inner = t.as<Lambda>()) // dup (n, α). \ t → \ dup (n+1, α). t
    return Rewrite{"dup-lam", lambda(duplicate({i.n + 1, i.path}, inner->body))};
  if (const auto* inner = t.as<Apply>())
    return duplicate_over(i, *inner);
  if (const auto* inner = t.as<Erase>())
    return duplicate_over(i, *inner);
  if (const auto* inner = t.as<Duplicate>())
    return duplicate_over(i, *inner);
  return std::nullopt;
}

std::optional<Rewrite> rule_for(const auto& /*node*/) {
  return std::nullopt;
}

} // namespace

std::optional<Rewrite> resource_rule(const Term& term) {
  return std::visit([](const auto& node) { return rule_for(node); }, term.shape());
}

Term resource_normal_form(const Term& term) {
  support::Stepper unlimited;
  return normal_form(term, resource_rule, unlimited);
}

void check_renamable(std::span<const Index> l_type, support::Diagnostics& diagnostics) {
  // The list is sorted, so the copies of an index come right after it.
  for (std::size_t place = 1; place < l_type.size(); ++place) {
    const Index& original = l_type[place - 1];
    if (!l_type[place].stems_from(original))
      continue;
    diagnostics
        .error(l_type[place].span,
               fmt::format("cannot normalise a term in which both {} and its copy {} are free",
                           support::quote(print(original)), support::quote(print(l_type[place]))))
        .note("renaming the copies of this index would change the L-type", original.span);
    throw support::Rejected();
  }
}

} // namespace pcfc::calculi::lam
