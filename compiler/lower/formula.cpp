#include "lower/formula.h"

#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::lower {
namespace {

/// Bounds the length of one instruction.
constexpr std::size_t largest_fused = 40;

bool is_sum_or_product(const plain::Expr* expr) {
  const auto* const node = expr->as<plain::Arithmetic>();
  return node != nullptr && !is_division(node->op) && !is_comparison(node->op) &&
         !is_power(node->op);
}

class FormulaBuilder {
public:
  FormulaBuilder(llvm::ArrayRef<plain::LocalId> fields, Numbering number) : number_(number) {
    for (const auto [index, local] : llvm::enumerate(fields))
      locals_[local] = add(Formula::Field{static_cast<std::uint32_t>(index)});
  }

  /// Adds the steps of `expr`, and gives the one that has its value.
  std::uint32_t build(const plain::Expr* expr) {
    if (const auto* const local = expr->as<plain::Local>())
      return locals_.lookup(local->id);
    if (const auto* const number = expr->as<plain::Number>())
      return add(Constant{number_(number->value)});
    if (const auto* const node = expr->as<plain::Arithmetic>())
      return add(Formula::Apply{node->op, build(node->left), build(node->right), expr->span});
    if (const auto* const it = expr->as<plain::If>())
      return add(Formula::Select{build(it->test), build(it->zero), build(it->positive)});
    const plain::Let& let = *expr->as<plain::Let>();
    const std::uint32_t value = build(let.value);
    locals_[let.local] = value;
    return build(let.body);
  }

  std::uint32_t fuse(const plain::Expr* whole, plain::ExprVector& leaves) {
    const plain::Arithmetic& node = *whole->as<plain::Arithmetic>();
    const auto operand = [&](const plain::Expr* expr) {
      if (is_wide_literal(expr))
        return build(expr);
      if (is_sum_or_product(expr))
        return fuse(expr, leaves);
      leaves.push_back(expr);
      return add(Formula::Field{static_cast<std::uint32_t>(leaves.size() - 1)});
    };
    return add(Formula::Apply{node.op, operand(node.left), operand(node.right), whole->span});
  }

  Formula formula;

private:
  std::uint32_t add(Formula::Step step) {
    formula.steps.push_back(step);
    return formula.steps.size() - 1;
  }

  Numbering number_;
  llvm::SmallDenseMap<plain::LocalId, std::uint32_t> locals_;
};

} // namespace

std::optional<Formula> find_formula(const plain::Expr* expr, llvm::ArrayRef<plain::LocalId> fields,
                                    Numbering number) {
  FormulaBuilder builder(fields, number);
  if (const std::uint32_t result = builder.build(expr); result + 1 != builder.formula.steps.size())
    return std::nullopt;
  return builder.formula;
}

std::optional<Formula> fuse_division(const plain::Expr* expr, plain::ExprVector& leaves,
                                     Numbering number) {
  const auto* const node = expr->as<plain::Arithmetic>();
  if (node == nullptr || !is_division(node->op) || !plain::is_smaller_than(largest_fused, expr))
    return std::nullopt;
  const bool grows = is_sum_or_product(node->left) && node->left->as(Operator::sub) == nullptr;
  if (!grows && !(is_wide_literal(node->right) && !is_small(node->right)))
    return std::nullopt;
  FormulaBuilder builder({}, number);
  builder.fuse(expr, leaves);
  return builder.formula;
}

} // namespace pcfc::lower
