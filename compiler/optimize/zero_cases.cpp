// Drops a test for zero whose other branch gives the same at zero, and evaluations that the code
// after them would do anyway. Both are what solved recurrences leave behind.
//
//   ifz m then n else m + n      becomes      m + n
//   ifz m then 0 else m * n      stays, unless n is evaluated in any case: m * n needs n at 0 too
#include "lrec/plain/traverse.h"
#include "optimize/algebra.h"
#include "optimize/demand.h"
#include "optimize/passes.h"
#include "support/scoped_map.h"

namespace pcfc::optimize {
namespace {

constexpr std::size_t largest_compared = 48;

class ZeroCases {
public:
  explicit ZeroCases(Context& context)
      : context_(context), program_(context.program), analysis_(program_) {}

  bool run() {
    for (const FunctionId function : analysis_.graph.order())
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

    const std::size_t scope = is_positive_.mark();
    const Expr* const test = rewrite(branch->test);
    note_evaluated(test);
    const Expr* const zero = rewrite(branch->zero);
    const auto* const local = test->as<Local>();
    const std::size_t inner_scope = is_positive_.mark();
    if (local != nullptr)
      is_positive_.set(local->id, true);
    const Expr* const positive = rewrite(branch->positive);
    is_positive_.rewind(inner_scope);

    const bool agrees = local != nullptr && size(positive, largest_compared) < largest_compared &&
                        same(at_zero(positive, local->id), zero);
    is_positive_.rewind(scope);
    if (agrees)
      return changed(Rule::merge_zero_case, program_.make(Seq{test, positive}, expr->span));
    return with_children(program_, expr, {test, zero, positive});
  }

  const Expr* changed(Rule rule, const Expr* result) {
    context_.count(rule);
    changed_ = true;
    return result;
  }

  void note_evaluated(const Expr* number) {
    if (const auto* const node = number->as<Arithmetic>()) {
      note_evaluated(node->left);
      note_evaluated(node->right);
    } else if (number->is<Local>() && is_positive_.find(number->as<Local>()->id) == nullptr) {
      is_positive_.set(number->as<Local>()->id, false);
    }
  }

  /// Evaluating it here cannot make the program diverge.
  [[nodiscard]] bool is_harmless(const Expr* number) const {
    if (const auto* const node = number->as<Arithmetic>())
      return node->op != Operator::pow && is_harmless(node->left) && is_harmless(node->right);
    const auto* const local = number->as<Local>();
    return number->is<Number>() ||
           (local != nullptr &&
            (is_positive_.find(local->id) != nullptr || analysis_.strictness.is_strict(local->id)));
  }

  [[nodiscard]] bool is_positive(const Expr* number) const {
    const bool* const known =
        number->is<Local>() ? is_positive_.find(number->as<Local>()->id) : nullptr;
    return known != nullptr && *known;
  }

  /// What `expr` comes to when `local` is 0, less any harmless evaluations.
  const Expr* at_zero(const Expr* expr, LocalId local) {
    return rewrite_bottom_up(program_, expr, [&](const Expr* node) {
      Algebra algebra(context_, node->span);
      if (node->is_local(local))
        return algebra.number(0);
      if (const Arithmetic* const less = node->as(Operator::lt);
          less != nullptr && less->left->is_number(0) && is_positive(less->right))
        return algebra.number(0);
      if (const Arithmetic* const equal = node->as(Operator::eq);
          equal != nullptr && ((equal->left->is_number(0) && is_positive(equal->right)) ||
                               (equal->right->is_number(0) && is_positive(equal->left))))
        return algebra.number(1);
      node = algebra.refold(node);
      while (node->is<Seq>() && is_harmless(node->as<Seq>()->subject) &&
             !binds(expr, node->as<Seq>()->subject))
        node = node->as<Seq>()->body;
      return node;
    });
  }

  /// A local that is bound inside the branch is strict only because the branch is taken.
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
  /// Has an entry for each local that is known to be evaluated.
  support::ScopedMap<LocalId, bool> is_positive_;
  bool changed_ = false;
};

} // namespace

bool merge_zero_cases(Context& context) {
  return ZeroCases(context).run();
}

} // namespace pcfc::optimize
