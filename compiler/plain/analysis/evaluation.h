// The three questions that a pass asks before it adds, drops or moves an evaluation:
//
//   Is it evaluated here?                      Place::is_evaluated
//   Is it sure to be evaluated from here?      Place::is_needed, surely_evaluates
//   Is it safe and cheap to evaluate early?    Place::may_speculate, Place::ends
//
// No answer holds of a variable alone. Each holds at a place, and only if control gets there. In
//
//   f (let q = spin n in let <a, b> = q in <a, q>)
//
// q is needed in the body of its `let`, but not at the call: `f` may never evaluate its argument.
//
// Moving an evaluation past a `put` is a further question, which effects.h answers.
#pragma once

#include "plain/analysis/cost.h"
#include "plain/analysis/strictness.h"
#include "plain/traverse.h"
#include "support/scoped_map.h"

namespace pcfc::plain {

using LocalTest = llvm::function_ref<bool(LocalId)>;
using ExprTest = llvm::function_ref<bool(const Expr*)>;

/// Bounds the work that is wasted on an expression that is never needed.
constexpr std::size_t largest_speculated = 600;

/// Whether `expr` is in weak head normal form as it is written.
bool is_value(const Program& program, const Expr* expr);

/// A point in a function's body, which a pass moves as it walks the body.
class Place {
public:
  /// Knows only of the evaluations that it is told of, and of the locals that are `always_cheap`:
  /// wherever such a local is in scope, evaluating it ends in constant time.
  explicit Place(const Program& program, LocalTest always_cheap = nullptr)
      : program_(program), always_cheap_(always_cheap) {}
  /// The start of `function`. It also knows the strict variables whose scopes it has entered.
  Place(const Analysis& analysis, FunctionId function, LocalTest always_cheap = nullptr);

  [[nodiscard]] std::size_t mark() const { return locals_.mark(); }
  /// Goes back to where `mark` was taken.
  void rewind(std::size_t mark) { locals_.rewind(mark); }
  /// Moves to just after an evaluation of `expr`.
  void note_evaluated(const Expr* expr);
  /// Moves from the start of `expr` to the start of its tails: see traverse.h.
  void enter_tails(const Expr* expr);
  /// Each stands at the start of a child while it visits or rewrites that child.
  void for_each_child(const Expr* expr, Visitor visitor);
  const Expr* map_children(Program& program, const Expr* expr, Rewriter rewriter);

  /// Whether `expr` is a value here, so that evaluating it does nothing.
  ///
  /// Trap: only the head is evaluated. The components of a pair and the operand of an S may still
  /// diverge. And a strict variable is not evaluated yet: it only will be.
  [[nodiscard]] bool is_evaluated(const Expr* expr) const;

  /// Whether a run that gets here has evaluated `local`, or will do so or diverge before it prints.
  ///
  /// Trap: a `let` is strict only once its body is entered. So a variable that is bound inside a
  /// branch or a lazy operand is not needed outside, however strict it is.
  [[nodiscard]] bool is_needed(LocalId local) const { return locals_.find(local) != nullptr; }

  /// Whether `expr` may be evaluated here though the program might never evaluate it: the extra
  /// evaluation ends, and takes constant time.
  ///
  /// Trap: to be cheap to repeat (see cost_to_repeat) is not enough. A variable costs nothing the
  /// second time, but the first time it may diverge. And `x + 1` copies all of a big x.
  [[nodiscard]] bool may_speculate(const Expr* expr) const;
  /// The same for one `let` or split, apart from its body.
  [[nodiscard]] bool may_speculate_binder(const Expr* binder) const;
  /// Whether evaluating `expr` here adds no divergence, at whatever cost. Then an evaluation whose
  /// value is not used may be dropped.
  [[nodiscard]] bool ends(const Expr* expr) const {
    return cost_to_evaluate(expr) != Cost::unbounded;
  }

private:
  enum class State : bool { needed, evaluated };

  [[nodiscard]] Cost cost_to_evaluate(const Expr* expr) const;
  [[nodiscard]] bool is_always_cheap(LocalId local) const {
    return always_cheap_ && always_cheap_(local);
  }

  const Program& program_;
  const Analysis* analysis_ = nullptr;
  LocalTest always_cheap_;
  support::ScopedMap<LocalId, State> locals_;
};

/// The children that are evaluated whenever `expr` is, other than those in tail position. The
/// analysis must have seen `expr`.
ExprVector strict_children(const Analysis& analysis, const Expr* expr);

/// Whether a run that evaluates `from` is sure to evaluate a part of it that `is_wanted`, or else
/// to diverge. With no analysis, all arguments, components and `let`s count as lazy.
///
/// Trap: this says nothing of a run that does not get to `from`, nor of what is printed first.
bool surely_evaluates(const Analysis* analysis, const Expr* from, ExprTest is_wanted);

/// What a second evaluation of `expr` would add, lazy parts included. `small` names a local that a
/// run-time test has shown to be small.
///
/// Trap: this is no licence to speculate. Variables and constants are free here, since call by need
/// evaluates each once, and so is `diverge`, which has no second time.
Cost cost_to_repeat(const Program& program, const Expr* expr, LocalId small = {});

// These three say what code the lowering can make. None says that an evaluation is safe: the
// lowering computes a formula early only when a run-time test finds every operand a small number.

/// Whether `expr` is short arithmetic, with tests and `let`s, that fits in machine words.
bool is_formula(const Flow& flow, const Expr* expr);
/// Whether `expr` is a test between two short sums or the like. On small numbers, computing both
/// and selecting one is faster than a mispredicted branch.
bool is_quick_choice(const Program& program, const Expr* expr);
/// Whether `expr` can stand in a lazy position without a thunk, as long as its numbers are small.
bool needs_no_thunk(const Program& program, const Flow& flow, const Expr* expr);

} // namespace pcfc::plain
