#include "explain/recorders.h"

#include "support/failure.h"

#include <fmt/format.h>

#include <algorithm>

namespace pcfc::explain {

void Room::take(std::string_view text) {
  constexpr std::size_t megabyte = 1'000'000;
  if (bytes_taken_ > bytes_)
    throw support::Failure(
        support::ExitStatus::exhausted,
        fmt::format("the terms have filled {} MB, a limit that --fuel lifts", bytes_ / megabyte));
  bytes_taken_ += text.size();
}

void Room::take(const Tree& judgement) {
  take(judgement.term);
  bytes_taken_ += judgement.outcome.value_or("").size();
  for (const Assumption& assumption : judgement.context)
    bytes_taken_ += sizeof(assumption) + assumption.name.size() + assumption.type.size();
}

const std::string& DistinctNames::of(std::uint32_t function, std::string_view written) {
  const auto [entry, is_new] = given_.try_emplace(function, written);
  if (is_new && !kept_.insert(written).second)
    entry->second = fresh_.vary(written);
  return entry->second;
}

void SequenceRecorder::reach(support::ShownTerm term, std::string_view rule) {
  room_.take(term.text);
  // A step that only rearranges the engine is left out. One that leads back to itself is a loop.
  if (!steps_.empty() && steps_.back().term.text == term.text &&
      (next_.rule != rule || steps_.back().term.redex != term.redex)) {
    steps_.back().term = std::move(term);
  } else {
    next_.term = std::move(term);
    steps_.push_back(std::exchange(next_, {}));
  }
  next_.rule = rule;
}

Sequence SequenceRecorder::finish() {
  if (!steps_.empty())
    steps_.back().term.redex = {};
  return std::move(steps_);
}

Tree& TreeRecorder::open(std::size_t depth) {
  Tree& node = innermost().premises.emplace_back();
  open_.emplace_back(depth, &node);
  return node;
}

void TreeRecorder::close(std::size_t depth, llvm::function_ref<void(Tree&)> conclude) {
  for (; !open_.empty() && open_.back().first >= depth; open_.pop_back())
    conclude(innermost());
}

void DerivationRecorder::goal(std::size_t depth, llvm::function_ref<std::string()> term) {
  if (tree_.is_open_at(depth) && tree_.innermost().rule.empty())
    return;
  std::string text = term();
  room_.take(text);
  tree_.open(depth).term = std::move(text);
}

void DerivationRecorder::rule(std::string_view name) {
  if (tree_.innermost().rule.empty())
    tree_.innermost().rule = name;
}

void DerivationRecorder::value(std::size_t depth, const std::string& term) {
  tree_.close(depth, [&](Tree& node) {
    node.outcome = term;
    if (!node.rule.empty())
      return;
    // No step was taken here, so the term is a value, or strict evaluation has made its parts so.
    const bool is_value = std::ranges::all_of(
        node.premises, [&](const Tree& premise) { return premise.rule == axiom_; });
    node.rule = is_value ? axiom_ : "parts";
    if (is_value)
      node.premises.clear();
  });
}

bool DerivationRecorder::drop_axiom() {
  std::list<Tree>& premises = tree_.innermost().premises;
  const bool is_axiom = !premises.empty() && premises.back().rule == axiom_;
  if (is_axiom)
    premises.pop_back();
  return is_axiom;
}

Tree DerivationRecorder::finish() {
  Tree root = tree_.finish();
  return root.premises.empty() ? Tree() : std::move(root.premises.front());
}

} // namespace pcfc::explain
