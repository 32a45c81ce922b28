#include "lower/formula.h"

#include "plain/traverse.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::lower {
namespace {

using StepIndex = std::optional<std::uint32_t>;

/// Roughly the number of instructions that it takes to make, run and free a thunk.
constexpr std::size_t largest_formula = 40;

/// Whether `expr` is a literal up to 2^64, which does not fit in a word but is a common modulus.
bool is_literal(const plain::Expr* expr) {
  const auto* const literal = expr->as<plain::Number>();
  return literal != nullptr && *literal->value <= (support::Natural(1) << 64);
}

bool is_sum_or_product(const plain::Expr* expr) {
  const auto* const node = expr->as<plain::Arithmetic>();
  return node != nullptr && !is_division(node->op) && !is_comparison(node->op) &&
         !is_power(node->op);
}

class FormulaBuilder {
public:
  FormulaBuilder(llvm::ArrayRef<plain::LocalId> fields, Numbering number) : number_(number) {
    for (const auto [index, local] : llvm::enumerate(fields))
      locals_[local] = *add(Formula::Field{static_cast<std::uint32_t>(index)});
  }

  StepIndex build(const plain::Expr* expr) {
    return support::match(
        expr->node, [&](plain::Local local) -> StepIndex { return locals_.lookup(local.id); },
        [&](plain::Number number) -> StepIndex {
          return is_literal(expr) ? add(Constant{number_(number.value)}) : StepIndex();
        },
        [&](const plain::Arithmetic& node) -> StepIndex {
          const StepIndex left = build(node.left);
          const StepIndex right = build(node.right);
          if (!left || !right || is_power(node.op))
            return std::nullopt;
          return add(Formula::Apply{node.op, *left, *right});
        },
        [&](const plain::If& branch) -> StepIndex {
          const StepIndex test = build(branch.test);
          const StepIndex zero = build(branch.zero);
          const StepIndex positive = build(branch.positive);
          if (!test || !zero || !positive)
            return std::nullopt;
          return add(Formula::Select{*test, *zero, *positive});
        },
        [&](const plain::Let& let) -> StepIndex {
          const StepIndex value = build(let.value);
          if (!value)
            return std::nullopt;
          locals_[let.local] = *value;
          return build(let.body);
        },
        [](support::OneOf<plain::Call, plain::Apply, plain::Pair, plain::Split, plain::Seq,
                          plain::LazyNumber, plain::Put, plain::Knot, plain::Diverge> auto) {
          return StepIndex();
        });
  }

  std::uint32_t fuse(const plain::Arithmetic& node, plain::ExprVector& leaves) {
    const auto operand = [&](const plain::Expr* expr) {
      if (is_literal(expr))
        return *build(expr);
      if (is_sum_or_product(expr))
        return fuse(*expr->as<plain::Arithmetic>(), leaves);
      leaves.push_back(expr);
      return *add(Formula::Field{static_cast<std::uint32_t>(leaves.size() - 1)});
    };
    return *add(Formula::Apply{node.op, operand(node.left), operand(node.right)});
  }

  Formula formula;

private:
  StepIndex add(Formula::Step step) {
    formula.steps.push_back(step);
    return formula.steps.size() - 1;
  }

  Numbering number_;
  llvm::SmallDenseMap<plain::LocalId, std::uint32_t> locals_;
};

} // namespace

std::optional<Formula> find_formula(const plain::Expr* expr, llvm::ArrayRef<plain::LocalId> fields,
                                    Numbering number) {
  if (plain::size(expr, largest_formula + 1) > largest_formula)
    return std::nullopt;
  FormulaBuilder builder(fields, number);
  const StepIndex result = builder.build(expr);
  if (!result || *result + 1 != builder.formula.steps.size())
    return std::nullopt;
  return builder.formula;
}

std::optional<Formula> fuse_division(const plain::Expr* expr, plain::ExprVector& leaves,
                                     Numbering number) {
  const auto* const node = expr->as<plain::Arithmetic>();
  if (node == nullptr || !is_division(node->op) || !plain::is_smaller_than(largest_formula, expr))
    return std::nullopt;
  const bool grows = is_sum_or_product(node->left) && node->left->as(Operator::sub) == nullptr;
  if (!grows && !(is_literal(node->right) && !is_small(node->right)))
    return std::nullopt;
  FormulaBuilder builder({}, number);
  builder.fuse(*node, leaves);
  return builder.formula;
}

} // namespace pcfc::lower
