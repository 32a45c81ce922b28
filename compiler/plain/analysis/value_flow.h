// The value-flow graph: which places can get their value from which. It shows which numbers may be
// lazy, and where early evaluation would turn a loop into a deep recursion. Requires the call graph
// and the flow analysis of the same program.
//
// A *place* is a local, the result of a function, or a slot of a class: the argument or the result
// of a class of functions, or a component of a class of pairs. In
//
//   count n = let rest = count (n - 2) in ifz c then rest + 1 else rest
//
// evaluating `rest` ends in a call of `count`, and `count` can end by evaluating `rest`. These two
// tail edges form a *tail cycle*, which lazy evaluation goes round in constant stack.
#pragma once

#include "plain/analysis/flow.h"
#include "support/components.h"
#include "support/scoped_map.h"

#include <llvm/ADT/DenseSet.h>

#include <variant>

namespace pcfc::plain {

class ValueFlow {
public:
  using Place = std::uint32_t;

  ValueFlow(const Program& program, const CallGraph& graph, const Flow& flow);

  [[nodiscard]] static Place of(LocalId local) { return local.index; }
  /// A slot. Position 0 is the argument or first component, and 1 the result or second component.
  [[nodiscard]] Place of(ClassId type, unsigned position) const {
    return first_slot_ + (2 * type.index) + position;
  }

  /// Whether a number may have a thunk under an S.
  [[nodiscard]] bool may_be_lazy(const Expr* number) const;

  /// Whether evaluating the place can lead back to it through tail calls alone.
  [[nodiscard]] bool is_on_tail_cycle(Place place) const { return cycles_[place] != no_cycle; }
  /// Whether giving `value` to `place`, in `function`, is a step on a tail cycle. If so, evaluating
  /// `value` early would leave a frame on the stack in each round of the cycle.
  [[nodiscard]] bool continues_tail_cycle(FunctionId function, Place place,
                                          const Expr* value) const;
  /// Whether a recursive call would be a tail call but for an addition, as in `f x = 1 + f (g x)`.
  [[nodiscard]] bool adds_after_recursion() const;

private:
  /// How an edge's `place` gets its value from the edge's `source`.
  enum class Link : std::uint8_t {
    tail,   ///< Evaluating the place ends by evaluating the source.
    addend, ///< The place is a sum, and the source is one of its operands.
    copy,   ///< The source is evaluated already, or gives only the rest of a lazy number.
  };
  struct Edge {
    Place place;
    Place source;
    Link link;
  };
  using SourceVisitor = llvm::function_ref<void(Place, Link)>;
  static constexpr std::uint32_t no_cycle = UINT32_MAX;

  [[nodiscard]] Place of(FunctionId function) const { return first_result_ + function.index; }
  /// Visits each place from which the expression `result` can get its value, with the edge's link.
  void for_each_source(const Expr* result, Link link, SourceVisitor visitor) const;
  [[nodiscard]] bool has_source(const Expr* expr, llvm::function_ref<bool(Place, Link)> test) const;
  void connect(Place place, const Expr* expr);
  void connect_operands(const Expr* expr);
  [[nodiscard]] std::vector<std::uint32_t> find_cycles(Link weakest) const;

  const Program& program_;
  const CallGraph& graph_;
  const Flow& flow_;
  Place first_result_;
  Place first_slot_;
  /// Two artificial places. `successor_` is the source of every lazy S. `nowhere_` receives the
  /// operands that are consumed and not passed on, such as the test of an `if`.
  Place successor_;
  Place nowhere_;
  std::vector<Edge> edges_;
  support::ScopedMap<LocalId, std::monostate> evaluated_;

  std::vector<bool> is_lazy_;
  std::vector<std::uint32_t> cycles_;
  /// The pairs of a tail cycle and a call-graph group that has a function on that cycle.
  llvm::DenseSet<std::pair<std::uint32_t, std::uint32_t>> cycle_groups_;
};

} // namespace pcfc::plain
