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
#include "optimize/algebra.h"
#include "optimize/block.h"
#include "optimize/passes.h"
#include "plain/analysis/cost.h"
#include "plain/analysis/demand.h"
#include "plain/traverse.h"

namespace pcfc::optimize {
namespace {

constexpr std::size_t largest_compared_branch = 48;

class ZeroCases {
public:
  explicit ZeroCases(Context& context)
      : context_(context), program_(context.program), analysis_(program_), tests_(program_) {}

  bool run() {
    for (const FunctionId function : context_.pure_functions(analysis_.graph))
      program_.functions[function].body = rewrite(program_.functions[function].body);
    return changed_;
  }

private:
  const Expr* rewrite(const Expr* expr) {
    if (const auto* const seq = expr->as<Seq>(); seq != nullptr && seq->subject->is<Local>()) {
      const LocalId local = seq->subject->as<Local>()->id;
      if (surely_evaluates(program_, analysis_, seq->body,
                           [&](const Expr* part) { return part->is_local(local); }))
        return changed(Rule::drop_seq, rewrite(seq->body));
    }
    const auto* const branch = expr->as<If>();
    if (branch == nullptr)
      return map_children(program_, expr, [&](const Expr* child) { return rewrite(child); });

    const Block::Mark outside = tests_.mark();
    const Expr* const test = rewrite(branch->test);
    tests_.note_evaluated(test);
    const Expr* const zero = rewrite(branch->zero);
    const Block::Mark before_positive = tests_.mark();
    tests_.assume(test, /*is_zero=*/false);
    const Expr* const positive = tests_.close(before_positive, rewrite(branch->positive));

    if (test->is<Local>() && is_smaller_than(largest_compared_branch, positive) &&
        same(at_zero(positive, test->as<Local>()->id), zero))
      return tests_.close(
          outside, changed(Rule::merge_zero_case, program_.make(Seq{test, positive}, expr->span)));
    return tests_.close(outside, with_children(program_, expr, {test, zero, positive}));
  }

  const Expr* changed(Rule rule, const Expr* result) {
    context_.count(rule);
    changed_ = true;
    return result;
  }

  /// Whether evaluating `number` here takes constant time, or has to be done anyway.
  [[nodiscard]] bool is_harmless(const Expr* number) const {
    if (const auto* const node = number->as<Arithmetic>())
      return own_cost(program_, number) == Cost::constant && is_harmless(node->left) &&
             is_harmless(node->right);
    const auto* const local = number->as<Local>();
    return number->is<Number>() || tests_.facts(number).is_evaluated ||
           (local != nullptr && analysis_.strictness.is_strict(local->id));
  }

  [[nodiscard]] bool is_zero_and_positive(const Expr* first, const Expr* second) const {
    return first->is_number(0) && tests_.facts(second).is_positive;
  }

  /// `expr` simplified for `local` = 0, without the seqs that `is_harmless` accepts.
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
      if (own_cost(program_, node) == Cost::constant)
        node = algebra.refold(node);
      while (node->is<Seq>() && is_harmless(node->as<Seq>()->subject) &&
             !binds(expr, node->as<Seq>()->subject))
        node = node->as<Seq>()->body;
      return node;
    });
  }

  /// Whether `subject` mentions a local that `branch` binds. That local may be strict, but only
  /// once the branch is taken, so evaluating it is not harmless.
  static bool binds(const Expr* branch, const Expr* subject) {
    bool found = false;
    for_each_node(branch, [&](const Expr* node) {
      for (const LocalId local : binders(node))
        found |= mentions(subject, local);
    });
    return found;
  }

  Context& context_;
  Program& program_;
  const Analysis analysis_;
  /// The facts that the enclosing tests give. This block holds no bindings.
  Block tests_;
  bool changed_ = false;
};

} // namespace

bool merge_zero_cases(Context& context) {
  return ZeroCases(context).run();
}

} // namespace pcfc::optimize
