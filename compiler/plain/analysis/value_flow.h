// The value-flow graph: which holders can get their value from which. It shows which numbers may be
// lazy, and where early evaluation would turn a loop into a deep recursion. Requires the call graph
// and the flow analysis of the same program.
//
// A *holder* is a local, the result of a function, or a slot of a class: the argument or the result
// of a class of functions, or a component of a class of pairs. In
//
//   count n = let rest = count (n - 2) in ifz c then rest + 1 else rest
//
// evaluating `rest` ends in a call of `count`, and `count` can end by evaluating `rest`. These two
// tail edges form a *tail cycle*, which lazy evaluation goes round in constant stack.
#pragma once

#include "plain/analysis/evaluation.h"
#include "support/components.h"

#include <llvm/ADT/DenseSet.h>

namespace pcfc::plain {

class ValueFlow {
public:
  using Holder = std::uint32_t;

  ValueFlow(const Program& program, const CallGraph& graph, const Flow& flow);

  [[nodiscard]] static Holder of(LocalId local) { return local.index; }
  /// A slot. Position 0 is the argument or first component, and 1 the result or second component.
  [[nodiscard]] Holder of(ClassId type, unsigned position) const {
    return first_slot_ + (2 * type.index) + position;
  }

  /// Whether a number may have a thunk under an S.
  [[nodiscard]] bool may_be_lazy(const Expr* number) const;

  /// Whether evaluating the holder can lead back to it through tail calls alone.
  [[nodiscard]] bool is_on_tail_cycle(Holder holder) const { return cycles_[holder] != no_cycle; }
  /// Whether giving `value` to `holder`, in `function`, is a step on a tail cycle. If so,
  /// evaluating `value` early would leave a frame on the stack in each round of the cycle.
  [[nodiscard]] bool continues_tail_cycle(FunctionId function, Holder holder,
                                          const Expr* value) const;
  /// Whether a recursive call would be a tail call but for an addition, as in `f x = 1 + f (g x)`.
  [[nodiscard]] bool adds_after_recursion() const;

private:
  /// How an edge's `holder` gets its value from the edge's `source`.
  enum class Link : std::uint8_t {
    tail,   ///< Evaluating the holder ends by evaluating the source.
    addend, ///< The holder is a sum, and the source is one of its operands.
    copy,   ///< The source is evaluated already, or gives only the rest of a lazy number.
  };
  struct Edge {
    Holder holder;
    Holder source;
    Link link;
  };
  using SourceVisitor = llvm::function_ref<void(Holder, Link)>;
  static constexpr std::uint32_t no_cycle = UINT32_MAX;

  [[nodiscard]] Holder of(FunctionId function) const { return first_result_ + function.index; }
  /// Visits each holder from which the expression `result` can get its value, with the edge's link.
  void for_each_source(const Expr* result, Link link, SourceVisitor visitor) const;
  [[nodiscard]] bool has_source(const Expr* expr,
                                llvm::function_ref<bool(Holder, Link)> test) const;
  void connect(Holder holder, const Expr* expr);
  void connect_operands(const Expr* expr);
  [[nodiscard]] std::vector<std::uint32_t> find_cycles(Link weakest) const;

  const Program& program_;
  const CallGraph& graph_;
  const Flow& flow_;
  Holder first_result_;
  Holder first_slot_;
  /// Two artificial holders. `successor_` is the source of every lazy S. `nowhere_` receives the
  /// operands that are consumed and not passed on, such as the test of an `if`.
  Holder successor_;
  Holder nowhere_;
  std::vector<Edge> edges_;
  /// Where `connect` stands.
  Place here_;

  std::vector<bool> is_lazy_;
  std::vector<std::uint32_t> cycles_;
  /// The pairs of a tail cycle and a call-graph group that has a function on that cycle.
  llvm::DenseSet<std::pair<std::uint32_t, std::uint32_t>> cycle_groups_;
};

} // namespace pcfc::plain
