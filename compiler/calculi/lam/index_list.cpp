#include "calculi/lam/index_list.h"

namespace pcfc::calculi::lam {

IndexList::IndexList(const Index& index) {
  entries_.emplace(key_of(index), index.span);
}

std::optional<IndexList::Repetition> IndexList::merge(IndexList other) {
  if (other.entries_.size() > entries_.size())
    std::swap(*this, other);
  for (const auto& entry : other.entries_) {
    const Index added = other.index_of(entry);
    const auto [place, is_new] = entries_.emplace(key_of(added), added.span);
    if (is_new)
      continue;
    const Index present = index_of(*place);
    return present.span.begin < added.span.begin ? Repetition{present, added}
                                                 : Repetition{added, present};
  }
  return std::nullopt;
}

IndexList IndexList::take_below(std::uint64_t i) {
  // Walking in from both ends finds the shorter part, and that is the one to move.
  const auto cut = entries_.lower_bound(key_of({i}));
  auto low = entries_.begin();
  for (auto high = entries_.end(); low != cut && high != cut; --high)
    ++low;
  const bool lower_moves = low == cut;

  IndexList moved;
  moved.offset_ = offset_;
  const auto first = lower_moves ? entries_.begin() : cut;
  const auto last = lower_moves ? cut : entries_.end();
  moved.entries_.insert(first, last);
  entries_.erase(first, last);
  if (!lower_moves)
    std::swap(*this, moved);
  return moved;
}

bool IndexList::remove(const Index& index) {
  return entries_.erase(key_of(index)) != 0;
}

std::optional<Index> IndexList::head() const {
  if (entries_.empty())
    return std::nullopt;
  return index_of(*entries_.begin());
}

std::vector<Index> IndexList::indices() const {
  std::vector<Index> result;
  result.reserve(entries_.size());
  for (const auto& entry : entries_)
    result.push_back(index_of(entry));
  return result;
}

IndexList::Key IndexList::key_of(const Index& index) const {
  return {static_cast<std::int64_t>(index.n) - offset_, index.path};
}

Index IndexList::index_of(const Entries::value_type& entry) const {
  const auto& [key, span] = entry;
  return {static_cast<std::uint64_t>(key.first + offset_), key.second, span};
}

} // namespace pcfc::calculi::lam
