// Constant folding and algebraic simplification: builds arithmetic, applying its laws on the way.
//
// No law loses an evaluation: x * 0 becomes "evaluate x, then give 0".
#pragma once

#include "optimize/context.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <optional>

namespace pcfc::optimize {

class Algebra {
public:
  Algebra(Context& context, support::Span span) : context_(context), span_(span) {}

  const Expr* make(Operator op, const Expr* left, const Expr* right);
  /// Without this overload, C++ would convert a literal 0 to a null `Expr*`.
  const Expr* make(Operator op, const Expr* left, int right) {
    return make(op, left, number(right));
  }
  const Expr* make(Operator op, const Expr* left, const support::Natural& right) {
    return make(op, left, number(right));
  }
  const Expr* make(LazyOperator op, const Expr* operand);
  /// A short power of the atom `base`, as a product.
  const Expr* multiply_out(Operator power, const Expr* base, const Expr* exponent);
  const Expr* branch(const Expr* test, const Expr* zero, const Expr* positive);
  const Expr* seq(const Expr* subject, const Expr* body);
  const Expr* number(const support::Natural& value) {
    return context_.program.number(value, span_);
  }
  const Expr* integer(const support::Integer& value);
  /// As in L_rec, true is 0.
  const Expr* truth(bool holds) { return number(holds ? 0 : 1); }
  /// The integer n ≥ 0 is written as the natural 2n. These convert either way.
  const Expr* to_integer(const Expr* natural) { return make(Operator::mul, natural, 2); }
  const Expr* to_natural(const Expr* integer) { return make(Operator::div, integer, 2); }

  /// Rewrites the leaves of nested tests, other than those that diverge.
  const Expr* map_leaves(const Expr* expr, llvm::function_ref<const Expr*(const Expr*)> rewriter);
  /// Applies the laws to the root of `expr`, whose children are already simplified.
  const Expr* refold(const Expr* expr);
  /// `left op right`, simplified. Null if no law applies, as for the private rewrites below.
  const Expr* rewrite(Operator op, const Expr* left, const Expr* right);

private:
  const Expr* cancel(Operator op, const Expr* left, const Expr* right);
  const Expr* with_constant(Operator op, const Expr* left, const support::Natural& right);
  const Expr* merge_constants(Operator op, const Arithmetic& inner, const support::Natural& right);
  const Expr* rewrite_signed(Operator op, const Expr* left, const Expr* right);
  const Expr* shift(const Expr* base, support::Integer amount);
  const Expr* rewrite_order(const Arithmetic& test, const Expr* less, const Expr* rest);
  const Expr* rewrite_branch(const Expr* test, const Expr* zero, const Expr* positive);

  Context& context_;
  support::Span span_;
};

/// The leaves of nested tests, other than those that diverge.
ExprVector leaves_of(const Expr* expr);

/// Whether this is a square, a cube or a fourth power. Words multiply in line, and a power is a
/// call.
bool is_short_power(Operator op, const Expr* right);

/// Null unless `expr` is a number.
inline const support::Natural* constant_of(const Expr* expr) {
  return expr->is<Number>() ? expr->as<Number>()->value : nullptr;
}

/// The integer that `expr` stands for, if it is a number.
std::optional<support::Integer> integer_of(const Expr* expr);

/// A signed sum or difference with a constant.
struct Shift {
  const Expr* base;
  support::Integer amount;
};
std::optional<Shift> as_shift(const Expr* expr);

} // namespace pcfc::optimize
