// Figure 6: β-reduction by explicit substitutions.
#include "calculi/lam/lam.h"

namespace pcfc::calculi::lam {
namespace {

/// The index n, from n + 1.
Term predecessor(const Term& index) {
  return index.store().make(Index{index.as<Index>()->n - 1});
}

std::optional<Rewrite> rule_for(const Update& closure) {
  const auto& [t, i] = closure;
  if (const auto* node = t.as<Apply>()) // (t1 t2)[[i]] → t1[[i]] t2[[i]]
    return Rewrite{"App[]", apply(update(node->function, i), update(node->argument, i))};
  if (const auto* node = t.as<Lambda>()) // (\ t)[[i]] → \ t[[i+1]]
    return Rewrite{"Lambda[]", lambda(update(node->body, i + 1))};
  if (t.is<Constant>())
    return Rewrite{"Const[]", t};
  const auto* index = t.as<Index>();
  if (index == nullptr)
    return std::nullopt;
  if (i == 0) // n[[0]] → n+1
    return Rewrite{"VarShift[]", t.store().make(Index{index->n + 1})};
  if (index->n == 0) // 0[[i+1]] → 0
    return Rewrite{"FVarLift[]", t};
  // n+1[[i+1]] → n[[i]][[0]]
  return Rewrite{"RVarLift[]", update(update(predecessor(t), i - 1), 0)};
}

std::optional<Rewrite> rule_for(const Substitute& closure) {
  const auto& [t, u, i] = closure;
  if (const auto* node = t.as<Apply>()) // (t1 t2){u, i} → t1{u, i} t2{u, i}
    return Rewrite{"App{}",
                   apply(substitute(node->function, u, i), substitute(node->argument, u, i))};
  if (const auto* node = t.as<Lambda>()) // (\ t){u, i} → \ t{u, i+1}
    return Rewrite{"Lambda{}", lambda(substitute(node->body, u, i + 1))};
  if (t.is<Constant>())
    return Rewrite{"Const{}", t};
  const auto* index = t.as<Index>();
  if (index == nullptr)
    return std::nullopt;
  if (i == 0 && index->n == 0) // 0{u, 0} → u
    return Rewrite{"FVar{}", u};
  if (i == 0) // n+1{u, 0} → n
    return Rewrite{"RVar{}", predecessor(t)};
  if (index->n == 0) // 0{u, i+1} → 0
    return Rewrite{"FVarLift{}", t};
  // n+1{u, i+1} → n{u, i}[[0]]
  return Rewrite{"RVarLift{}", update(substitute(predecessor(t), u, i - 1), 0)};
}

} // namespace

std::optional<Rewrite> substitution_rule(const Term& term) {
  if (const auto* closure = term.as<Update>())
    return rule_for(*closure);
  if (const auto* closure = term.as<Substitute>())
    return rule_for(*closure);
  if (const auto* node = term.as<Apply>())
    if (const auto* function = node->function.as<Lambda>()) // (\ t1) t2 → t1{t2, 0}
      return Rewrite{"B", substitute(function->body, node->argument, 0)};
  return std::nullopt;
}

} // namespace pcfc::calculi::lam
