// Between plain terms and resource terms (section 5.4).
#include "calculi/lam/lam.h"

#include "calculi/writer.h"
#include "calculi/zipper.h"

#include <algorithm>
#include <deque>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

namespace pcfc::calculi::lam {
namespace {

/// A variable, by the number of binders outside its own. The free ones are negative.
using Level = std::int64_t;

Level level_of(const Index& index, Level binders) {
  return binders - 1 - static_cast<Level>(index.n);
}

/// The definition renames both sides at each application, which is quadratic. Instead one pass
/// finds where the operators go, and a second hands each variable's path down.
class Reader {
public:
  /// Returns the variables that are free in `term`.
  std::set<Level> survey(const Term& term, Level binders) {
    if (const auto* index = term.as<Index>())
      return {level_of(*index, binders)};
    if (term.is<Constant>())
      return {};
    std::vector<Level>& operands = operators_.emplace_back();
    if (const auto* node = term.as<Lambda>()) {
      std::set<Level> free = survey(node->body, binders + 1);
      if (free.erase(binders) == 0)
        operands.push_back(binders);
      return free;
    }
    std::set<Level> larger = survey(term.as<Apply>()->function, binders);
    std::set<Level> smaller = survey(term.as<Apply>()->argument, binders);
    if (larger.size() < smaller.size())
      larger.swap(smaller);
    larger.merge(smaller); // What both have stays behind.
    operands.assign(smaller.begin(), smaller.end());
    return larger;
  }

  Term read(const Term& term, Level binders) {
    if (const auto* index = term.as<Index>())
      return term.store().make(current_copy(level_of(*index, binders), binders));
    if (term.is<Constant>())
      return term;
    const std::vector<Level>& operands = operators_[visited_++];
    if (const auto* node = term.as<Lambda>()) {
      const Term body = read(node->body, binders + 1);
      return lambda(operands.empty() ? body : erase({0}, body));
    }
    return read_application(*term.as<Apply>(), operands, binders);
  }

private:
  Term read_application(const Apply& node, const std::vector<Level>& shared, Level binders) {
    for (const Level level : shared)
      paths_[level].push_back('0');
    const Term function = read(node.function, binders);
    for (const Level level : shared)
      paths_[level].back() = '1';
    Term result = apply(function, read(node.argument, binders));
    for (const Level level : shared) {
      paths_[level].pop_back();
      result = duplicate(current_copy(level, binders), result);
    }
    return result;
  }

  Index current_copy(Level level, Level binders) {
    const std::string& path = paths_[level];
    // With n uses of a variable, the paths alone can have n² digits.
    digits_ += path.size();
    if (const Room room = Room::stage(); digits_ > room.size)
      room.refuse(support::ExitStatus::rejected);
    return {static_cast<std::uint64_t>(binders - 1 - level), path};
  }

  /// In preorder: what each abstraction erases and each application duplicates.
  std::deque<std::vector<Level>> operators_;
  std::size_t visited_ = 0;
  std::unordered_map<Level, std::string> paths_;
  std::size_t digits_ = 0;
};

} // namespace

Term read(const Term& term) {
  Reader reader;
  reader.survey(term, 0);
  return reader.read(term, 0);
}

Term to_plain_term(Term term) {
  Zipper<Calculus> zipper(std::move(term));
  do {
    while (zipper.focus().is<Erase>() || zipper.focus().is<Duplicate>())
      zipper.replace(*child(zipper.focus(), 0));
    if (const auto* index = zipper.focus().as<Index>())
      zipper.replace(zipper.focus().store().make(Index{index->n}));
  } while (zipper.next(true));
  return zipper.focus();
}

} // namespace pcfc::calculi::lam
