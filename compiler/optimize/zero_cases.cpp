// Redundant-test elimination: drops a test for zero if its positive branch also gives the right
// value at zero, and a seq whose body evaluates the variable anyway. Solved recurrences leave both.
// Requires: a function that prints nothing. At zero, the positive branch must evaluate no variable
// that the zero branch would leave alone, and do only constant extra work.
//
//   ifz m then n else m + n
// becomes
//   m + n
//
// `ifz m then 0 else m * n` stays unless n is evaluated anyway, since m * n needs n even if m is 0.
// `ifz m then 0 else m * (n * n)` always stays, since the test saves work that is not constant.
//
// Divergence is kept. The tested variable is still evaluated. At zero, the positive branch does
// what the zero branch did, and evaluates besides only what may be speculated just after the test.
#include "optimize/algebra.h"
#include "optimize/passes.h"
#include "plain/analysis/evaluation.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

constexpr std::size_t largest_compared_branch = 48;

/// One function.
class ZeroCases {
public:
  ZeroCases(Context& context, const Analysis& analysis, FunctionId function)
      : context_(context), program_(context.program), analysis_(analysis),
        place_(analysis, function) {}

  const Expr* rewrite(const Expr* expr) {
    if (const auto* const seq = expr->as<Seq>(); seq != nullptr && seq->subject->is<Local>()) {
      const LocalId local = seq->subject->as<Local>()->id;
      if (surely_evaluates(&analysis_, seq->body,
                           [&](const Expr* part) { return part->is_local(local); })) {
        context_.count(Rule::drop_seq);
        return rewrite(seq->body);
      }
    }
    const auto* const branch = expr->as<If>();
    if (branch == nullptr || !branch->test->is<Local>())
      return place_.map_children(program_, expr, [&](const Expr* part) { return rewrite(part); });

    const LocalId tested = branch->test->as<Local>()->id;
    const std::size_t outside = place_.mark();
    place_.enter_tails(expr);
    const Expr* const zero = rewrite(branch->zero);
    positives_.push_back(tested);
    const Expr* const positive = rewrite(branch->positive);
    positives_.pop_back();
    const bool is_redundant =
        is_smaller_than(largest_compared_branch, positive) && same(at_zero(positive, tested), zero);
    place_.rewind(outside);
    if (!is_redundant)
      return with_children(program_, expr, {branch->test, zero, positive});
    context_.count(Rule::merge_zero_case);
    return program_.make(Seq{branch->test, positive}, expr->span);
  }

private:
  [[nodiscard]] bool is_zero_and_positive(const Expr* first, const Expr* second) const {
    return first->is_number(0) &&
           llvm::any_of(positives_, [&](LocalId local) { return second->is_local(local); });
  }

  /// `expr` simplified for `local` = 0, without the seqs that may be speculated.
  const Expr* at_zero(const Expr* expr, LocalId local) {
    return rewrite_bottom_up(program_, expr, [&](const Expr* node) {
      Algebra algebra(context_, node->span);
      if (node->is_local(local))
        return algebra.number(0);
      if (const Arithmetic* const less = node->as(Operator::lt);
          less != nullptr && is_zero_and_positive(less->left, less->right))
        return algebra.truth(true);
      if (const Arithmetic* const equal = node->as(Operator::eq);
          equal != nullptr && (is_zero_and_positive(equal->left, equal->right) ||
                               is_zero_and_positive(equal->right, equal->left)))
        return algebra.truth(false);
      // Costly arithmetic is not folded, so that the comparison with the zero branch sees the work.
      if (!node->is<Arithmetic>() || cost_of(*node->as<Arithmetic>()) == Cost::constant)
        node = algebra.refold(node);
      while (node->is<Seq>() && place_.may_speculate(node->as<Seq>()->subject))
        node = node->as<Seq>()->body;
      return node;
    });
  }

  Context& context_;
  Program& program_;
  const Analysis& analysis_;
  Place place_;
  /// The variables that the enclosing tests have found positive.
  llvm::SmallVector<LocalId> positives_;
};

} // namespace

bool merge_zero_cases(Context& context) {
  const Analysis analysis(context.program);
  return context.rewrite_pure_functions(analysis.graph, [&](FunctionId function, const Expr* body) {
    return ZeroCases(context, analysis, function).rewrite(body);
  });
}

} // namespace pcfc::optimize
