// The call graph: which functions the results reach, and which of those are recursive. Making a
// closure of a function counts as calling the function.
#pragma once

#include "plain/program.h"
#include "support/components.h"

#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <vector>

namespace pcfc::plain {

/// A snapshot: a function that is added later counts as unreachable and not recursive.
class CallGraph {
public:
  /// A strongly connected component: functions that all reach one another.
  using Group = llvm::SmallVector<FunctionId, 1>;

  explicit CallGraph(const Program& program);

  /// The reachable functions. A callee comes before its callers, unless it is a loop breaker.
  [[nodiscard]] const std::vector<FunctionId>& order() const { return order_; }
  /// The reachable functions, by group. Each group refers only to itself and to earlier groups.
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }

  [[nodiscard]] bool is_recursive(FunctionId function) const { return at(function).is_recursive; }
  /// Every cycle contains a loop breaker, so an inliner that skips loop breakers terminates.
  [[nodiscard]] bool is_loop_breaker(FunctionId function) const { return at(function).breaks_loop; }
  /// Whether `function` calls itself, and is not mutually recursive with another function.
  [[nodiscard]] bool is_self_recursive(FunctionId function) const {
    return is_recursive(function) && groups_[at(function).group].size() == 1;
  }
  [[nodiscard]] std::uint32_t group_of(FunctionId function) const { return at(function).group; }
  [[nodiscard]] bool in_one_group(FunctionId first, FunctionId second) const {
    return at(first).group == at(second).group;
  }
  /// Whether `expr`, a part of `function`, names a function of the same group.
  [[nodiscard]] bool recurs(FunctionId function, const Expr* expr) const;
  /// Whether `expr` does so other than by a tail call.
  [[nodiscard]] bool waits_for_recursion(FunctionId function, const Expr* expr) const;
  /// The number of calls, closures and results that name `function`.
  [[nodiscard]] std::uint32_t references(FunctionId function) const {
    return at(function).references;
  }

private:
  enum class Progress : std::uint8_t { waiting, on_path, ordered };
  struct Entry {
    std::uint32_t group = UINT32_MAX;
    std::uint32_t references = 0;
    bool is_recursive = false;
    bool breaks_loop = false;
    Progress progress = Progress::waiting;
  };
  void add_group(const Program& program, const support::Graph& callees,
                 const support::Component& component);
  void order_group(const support::Graph& callees, FunctionId start);

  [[nodiscard]] Entry at(FunctionId function) const {
    return function.index < entries_.size() ? entries_[function] : Entry();
  }

  support::IdVector<FunctionId, Entry> entries_;
  std::vector<FunctionId> order_;
  std::vector<Group> groups_;
};

} // namespace pcfc::plain
