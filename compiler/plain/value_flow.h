// The value-flow graph: which places can get their value from which.
//
// A *place* is a local, the result of a function, or a slot of a class: the argument or the result
// of a class of functions, or a component of a class of pairs. In
//
//   count n = let rest = count (n - 2) in ifz c then rest + 1 else rest
//
// the result of `count` is a tail of `rest`, which is a tail of the result of `count`. Lazy
// evaluation goes round that cycle in constant stack.
#pragma once

#include "plain/flow.h"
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
  /// An argument is at position 0, and a result at 1.
  [[nodiscard]] Place of(ClassId type, unsigned position) const {
    return first_slot_ + (2 * type.index) + position;
  }

  /// Whether a number may have a thunk under an S.
  [[nodiscard]] bool may_be_lazy(const Expr* number) const;

  /// Whether evaluating the place can lead back to it through tail calls alone.
  [[nodiscard]] bool is_on_tail_cycle(Place place) const { return cycles_[place] != no_cycle; }
  /// Whether giving `value` to `place`, in `function`, is a step on such a cycle. If it is
  /// evaluated early, each round leaves a frame on the stack.
  [[nodiscard]] bool continues_tail_cycle(FunctionId function, Place place,
                                          const Expr* value) const;
  /// Whether some recursion waits, in each round, only to add to its result.
  [[nodiscard]] bool adds_after_recursion() const;

private:
  /// How a place comes by the value of another.
  enum class Link : std::uint8_t {
    tail,   ///< Evaluating the one ends by evaluating the other.
    addend, ///< It adds something to the other.
    copy,   ///< The other is evaluated already, or gives only the rest of a lazy number.
  };
  struct Edge {
    Place place;
    Place source;
    Link link;
  };
  using SourceVisitor = llvm::function_ref<void(Place, Link)>;
  static constexpr std::uint32_t no_cycle = UINT32_MAX;

  [[nodiscard]] Place of(FunctionId function) const { return first_result_ + function.index; }
  /// For an expression that has no tails.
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
  /// The source of every S, and a place for values that are only looked at.
  Place successor_;
  Place nowhere_;
  std::vector<Edge> edges_;
  support::ScopedMap<LocalId, std::monostate> evaluated_;

  std::vector<bool> is_lazy_;
  std::vector<std::uint32_t> cycles_;
  /// Each cycle, with the groups of recursion that it passes through.
  llvm::DenseSet<std::pair<std::uint32_t, std::uint32_t>> cycle_groups_;
};

} // namespace pcfc::plain
