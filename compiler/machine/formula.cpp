#include "machine/formula.h"

#include "plain/traverse.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::machine {
namespace {

using StepIndex = std::optional<std::uint32_t>;

/// About the instructions that it takes to make, run and free a thunk.
constexpr std::size_t largest_formula = 40;

class FormulaBuilder {
public:
  explicit FormulaBuilder(llvm::ArrayRef<plain::LocalId> fields) {
    for (const auto [index, local] : llvm::enumerate(fields))
      locals_[local] = *add(Formula::Field{static_cast<std::uint32_t>(index)});
  }

  StepIndex build(const plain::Expr* expr) {
    return support::match(
        expr->node, [&](plain::Local local) -> StepIndex { return locals_.lookup(local.id); },
        [&](plain::Number number) -> StepIndex {
          return *number.value > largest_word ? StepIndex()
                                              : add(Formula::Word{number.value->get_ui()});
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
                          plain::LazyNumber, plain::Put, plain::Diverge> auto) {
          return StepIndex();
        });
  }

  Formula formula;

private:
  StepIndex add(Formula::Step step) {
    formula.steps.push_back(step);
    return formula.steps.size() - 1;
  }

  llvm::SmallDenseMap<plain::LocalId, std::uint32_t> locals_;
};

} // namespace

std::optional<Formula> find_formula(const plain::Expr* expr,
                                    llvm::ArrayRef<plain::LocalId> fields) {
  if (plain::size(expr, largest_formula + 1) > largest_formula)
    return std::nullopt;
  FormulaBuilder builder(fields);
  const StepIndex result = builder.build(expr);
  // The value of a formula is that of its last step.
  if (!result || *result + 1 != builder.formula.steps.size())
    return std::nullopt;
  return builder.formula;
}

} // namespace pcfc::machine
