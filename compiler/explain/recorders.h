// Build sequences and trees from what an engine does, in the order that it does it.
#pragma once

#include "explain/explanation.h"
#include "support/fresh_names.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>
#include <utility>

namespace pcfc::explain {

/// A limit on the text of an explanation. A term that grows at each step makes the text quadratic
/// in the fuel.
class Room {
public:
  /// No limit.
  Room() = default;
  explicit Room(std::size_t bytes) : bytes_(bytes) {}

  /// Throws an `exhausted` Failure if the text before this has filled the room.
  void take(std::string_view text);
  /// The same, for a judgement of a typing.
  void take(const Tree& judgement);

private:
  std::size_t bytes_ = SIZE_MAX;
  std::size_t bytes_taken_ = 0;
};

/// Tells apart the functions that share a name. The first to ask keeps it, and the others get
/// primes.
class DistinctNames {
public:
  /// No function will get this name by its primes.
  void reserve(std::string_view written) { fresh_.reserve(written); }
  /// `function` is any number that identifies it.
  const std::string& of(std::uint32_t function, std::string_view written);

private:
  std::map<std::uint32_t, std::string> given_;
  llvm::StringSet<> kept_;
  support::FreshNames fresh_;
};

class SequenceRecorder {
public:
  explicit SequenceRecorder(Room& room) : room_(room) {}

  /// The engine has reached `term`, and goes on by `rule`. For the final term there is no rule.
  void reach(support::ShownTerm term, std::string_view rule = {});
  /// The step from the latest term has printed this.
  void print(const std::string& output) { next_.output += output; }
  Sequence finish();

private:
  Room& room_;
  Sequence steps_;
  /// The step that is under way, whose term is not known yet.
  Step next_;
};

/// A node is open until its value is known. Its depth is that of the engine's stack, so the nodes
/// that tail calls have opened all share one depth, and one value.
class TreeRecorder {
public:
  /// Adds a last premise to the innermost open node.
  Tree& open(std::size_t depth);
  /// Closes the nodes at `depth` or deeper, from the innermost out, and gives each to `conclude`.
  void close(std::size_t depth, llvm::function_ref<void(Tree&)> conclude);

  /// The root is always open, and has no depth.
  Tree& innermost() { return open_.empty() ? root_ : *open_.back().second; }
  [[nodiscard]] bool is_open_at(std::size_t depth) const {
    return !open_.empty() && open_.back().first == depth;
  }
  Tree finish() { return std::move(root_); }

private:
  Tree root_;
  std::vector<std::pair<std::size_t, Tree*>> open_;
};

/// For a big-step derivation.
class DerivationRecorder {
public:
  /// `axiom` is the rule V ⇓ V, which the engine need not name.
  DerivationRecorder(std::string_view axiom, Room& room) : axiom_(axiom), room_(room) {}

  /// The engine starts on a term. Until the goal at this depth has a rule, the engine is only
  /// looking up variables, and that goal stays.
  void goal(std::size_t depth, llvm::function_ref<std::string()> term);
  /// The innermost open goal gets this rule, unless it has one.
  void rule(std::string_view name);
  void print(const std::string& output) { tree_.innermost().output += output; }
  void value(std::size_t depth, const std::string& term);
  /// Leaves out the premise that has just been closed, if it is an axiom, and says whether it was.
  bool drop_axiom();
  Tree finish();

private:
  std::string_view axiom_;
  Room& room_;
  TreeRecorder tree_;
};

} // namespace pcfc::explain
