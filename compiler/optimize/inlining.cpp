#include "optimize/inlining.h"

#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <functional>

namespace pcfc::optimize {
namespace {

// The sizes, in nodes, up to which a function is inlined.
constexpr std::size_t small_function = 32;
constexpr std::size_t promising_function = 120;
constexpr std::size_t lazy_tuple_function = 400;
constexpr std::size_t function_used_once = 300;
constexpr std::size_t deepest_inlining = 32;
/// One visit may copy `least_fuel` nodes, plus `fuel_per_node` for each node of the caller.
constexpr std::size_t least_fuel = 1000;
constexpr std::size_t fuel_per_node = 4;

/// Whether `body` returns a tuple with an inner tuple behind a split. That tuple takes a thunk
/// unless the split is of a built pair, which depends on the arguments. So each call gets its own
/// copy.
bool delays_inner_tuple(const Expr* body) {
  const Expr* const result = take_prefix(body).rest;
  return result->is<Pair>() && llvm::any_of(children(result), [](const Expr* component) {
           const auto [prefix, rest] = take_prefix(component);
           return rest->is<Pair>() && llvm::any_of(prefix, std::mem_fn(&Expr::is<Split>));
         });
}

} // namespace

void InliningPolicy::start_visit(FunctionId caller, bool is_first) {
  caller_ = caller;
  is_first_visit_ = is_first;
  free_size_ = size(context_.program.functions[caller].body);
  fuel_ = std::min(least_fuel + (fuel_per_node * free_size_), context_.budget());
}

void InliningPolicy::end_visit(const Expr* new_body) {
  if (const std::size_t new_size = size(new_body); new_size > free_size_)
    context_.spend(std::min(new_size - free_size_, context_.budget()));
}

bool InliningPolicy::allows(FunctionId callee, Site site) {
  if (!is_enabled_ || graph_.is_loop_breaker(callee) || callee == caller_ ||
      site.depth >= deepest_inlining)
    return false;
  // A constant is computed once, so it may only move, and only into code that runs once.
  const bool is_constant = context_.program.arity(callee) == 0;
  if (is_constant && context_.program.arity(caller_) > 0 && !context_.is_entry(caller_))
    return false;

  const Expr* const body = context_.program.functions[callee].body;
  // This is the callee's only use, so its body moves and the program does not grow.
  if (is_first_visit_ && site.depth == 0 && !site.is_through_name &&
      graph_.references(callee) == 1) {
    const std::size_t cost = size(body, function_used_once + 1);
    if (cost > function_used_once)
      return false;
    free_size_ += cost;
    return true;
  }
  const std::size_t usual_limit = site.is_promising ? promising_function : small_function;
  const bool is_lazy_tuple = is_smaller_than(lazy_tuple_function, body) && delays_inner_tuple(body);
  const std::size_t limit = std::min(is_lazy_tuple ? lazy_tuple_function : usual_limit, fuel_);
  const std::size_t cost = size(body, limit + 1);
  if (is_constant || cost > limit)
    return false;
  fuel_ -= cost;
  return true;
}

} // namespace pcfc::optimize
