// Which functions the results reach, and which of them are recursive.
#pragma once

#include "plain/program.h"
#include "support/components.h"

#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <vector>

namespace pcfc::plain {

/// A snapshot: it knows nothing of the functions that are added later.
class CallGraph {
public:
  /// Functions that all reach one another.
  using Group = llvm::SmallVector<FunctionId, 1>;

  explicit CallGraph(const Program& program);

  /// The functions that a result reaches. Callees come before callers, except loop breakers.
  [[nodiscard]] const std::vector<FunctionId>& order() const { return order_; }
  /// The same functions. Each group refers only to itself and to earlier groups.
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }

  [[nodiscard]] bool is_recursive(FunctionId function) const { return at(function).is_recursive; }
  /// Every cycle passes through a loop breaker, so inlining all the others comes to an end.
  [[nodiscard]] bool is_loop_breaker(FunctionId function) const { return at(function).breaks_loop; }
  /// Whether it is recursive through itself alone.
  [[nodiscard]] bool is_self_recursive(FunctionId function) const {
    return is_recursive(function) && groups_[at(function).group].size() == 1;
  }
  [[nodiscard]] std::uint32_t group_of(FunctionId function) const { return at(function).group; }
  [[nodiscard]] bool in_one_group(FunctionId first, FunctionId second) const {
    return at(first).group == at(second).group;
  }
  /// Whether `expr`, a part of `function`, names a function of the same group.
  [[nodiscard]] bool recurs(FunctionId function, const Expr* expr) const;
  /// Calls, closures and results that name it.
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
