// Lambda lifting.
//
//   \a. let f = \b. a + b in f 1
// becomes
//   f a b = a + b      and      \a. f a 1
#include "plain/convert/convert.h"

#include "plain/traverse.h"

#include <llvm/ADT/DenseSet.h>

#include <algorithm>
#include <utility>
#include <vector>

namespace pcfc::plain {
namespace {

using Captures = support::IdVector<FunctionId, std::vector<LocalId>>;

/// The free locals of each function. A function needs the locals that it uses and those that its
/// callees need, except for the locals that it binds itself.
Captures find_captures(const Program& program) {
  support::IdVector<LocalId, FunctionId> owners(program.locals.size());
  support::IdVector<FunctionId, llvm::SmallVector<FunctionId, 2>> referrers(
      program.functions.size());
  llvm::SmallVector<std::pair<FunctionId, LocalId>> needs;
  for (const FunctionId function : program.functions.ids()) {
    for (const LocalId parameter : program.functions[function].parameters)
      owners[parameter] = function;
    for_each_node(program.functions[function].body, [&](const Expr* expr) {
      for (const LocalId local : binders(expr))
        owners[local] = function;
      if (const auto* const local = expr->as<Local>())
        needs.emplace_back(function, local->id);
      else if (const auto* const call = expr->as<Call>())
        referrers[call->callee].push_back(function);
    });
  }

  Captures captures(program.functions.size());
  llvm::DenseSet<std::pair<FunctionId, LocalId>> met;
  while (!needs.empty()) {
    const auto [function, local] = needs.pop_back_val();
    if (owners[local] == function || !met.insert({function, local}).second)
      continue;
    captures[function].push_back(local);
    for (const FunctionId referrer : referrers[function])
      needs.emplace_back(referrer, local);
  }
  for (std::vector<LocalId>& list : captures)
    std::ranges::sort(list);
  return captures;
}

} // namespace

void lift(Program& program) {
  const Captures captures = find_captures(program);
  for (const FunctionId id : program.functions.ids()) {
    Function& function = program.functions[id];
    Substitution inner_names;
    llvm::SmallVector<LocalId> added;
    for (const LocalId local : captures[id]) {
      added.push_back(program.rename(local));
      inner_names[local] = program.use(added.back());
    }
    function.parameters.insert(function.parameters.begin(), added.begin(), added.end());

    const auto inner = [&](const Expr* use) {
      const Expr* const renamed = inner_names.lookup(use->as<Local>()->id);
      return renamed != nullptr ? program.make(renamed->node, use->span) : use;
    };
    function.body = rewrite_bottom_up(program, function.body, [&](const Expr* expr) {
      if (expr->is<Local>())
        return inner(expr);
      const auto* const call = expr->as<Call>();
      if (call == nullptr || captures[call->callee].empty())
        return expr;
      ExprVector arguments;
      for (const LocalId local : captures[call->callee])
        arguments.push_back(inner(program.use(local)));
      arguments.append(call->arguments.begin(), call->arguments.end());
      return program.make(Call{call->callee, arguments}, expr->span);
    });
  }
}

} // namespace pcfc::plain
