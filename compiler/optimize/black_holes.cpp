// Black-hole detection: a call that needs the result of the very same call has no value.
// Requires: a recursive function that prints nothing, and is sure to evaluate the call.
//
//   f n = ifz n then 0 else f n + 1
// becomes
//   f n = ifz n then 0 else diverge
//
// The program then reports a loop, instead of running for ever.
//
// Divergence is kept. The inner call has the arguments of the outer, so it takes the same path to
// the same call, and neither ever returns. A call in a lazy position is left alone.
#include "optimize/passes.h"
#include "plain/analysis/evaluation.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

class BlackHoles {
public:
  BlackHoles(Context& context, const Analysis& analysis, FunctionId function)
      : context_(context), program_(context.program), analysis_(analysis), function_(function) {
    for_each_node(program_.functions[function].body, [&](const Expr* expr) {
      if (const auto* const local = expr->as<Local>())
        used_.insert(local->id);
    });
  }

  /// The function's result must need the value of `expr` whenever control reaches `expr`.
  const Expr* rewrite(const Expr* expr) {
    if (is_same_call(expr)) {
      context_.count(Rule::black_hole);
      return program_.make(Diverge{}, expr->span);
    }
    const ExprVector strict = strict_children(analysis_, expr);
    ExprVector parts = children(expr);
    const std::size_t first_tail = parts.size() - tails(expr).size();
    for (const auto [index, part] : llvm::enumerate(parts)) {
      const bool is_zero_branch = expr->is<If>() && index == 1;
      if (is_zero_branch)
        zeros_.push_back(expr->as<If>()->test);
      if (index >= first_tail || llvm::is_contained(strict, part))
        part = rewrite(part);
      if (is_zero_branch)
        zeros_.pop_back();
    }
    return with_children(program_, expr, parts);
  }

private:
  [[nodiscard]] bool is_same_call(const Expr* expr) const {
    const Call* const call = program_.as_full_call(expr);
    return call != nullptr && call->callee == function_ &&
           llvm::all_of_zip(call->arguments, program_.functions[function_].parameters,
                            [&](const Expr* argument, LocalId parameter) {
                              return is_unchanged(parameter, argument);
                            });
  }

  [[nodiscard]] bool is_unchanged(LocalId parameter, const Expr* argument) const {
    const auto is_parameter = [&](const Expr* expr) { return expr->is_local(parameter); };
    return is_parameter(argument) || !used_.contains(parameter) ||
           (argument->is_number(0) && llvm::any_of(zeros_, is_parameter));
  }

  Context& context_;
  Program& program_;
  const Analysis& analysis_;
  FunctionId function_;
  llvm::DenseSet<LocalId> used_;
  /// The enclosing tests in whose zero branch the current expression stands.
  ExprVector zeros_;
};

} // namespace

bool find_black_holes(Context& context) {
  const Analysis analysis(context.program);
  return context.rewrite_pure_functions(analysis.graph, [&](FunctionId function, const Expr* body) {
    return analysis.graph.is_recursive(function)
               ? BlackHoles(context, analysis, function).rewrite(body)
               : body;
  });
}

} // namespace pcfc::optimize
