// The sorted lists of indices that L-types are, with the operations of sections 3.1 and 4.1.
// Each costs in proportion to the part that moves, so that typing a term is nearly linear.
#pragma once

#include "calculi/lam/term.h"

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace pcfc::calculi::lam {

class IndexList {
public:
  IndexList() = default;
  explicit IndexList(const Index& index);

  /// Two occurrences of one index, in the order of the source.
  struct Repetition {
    Index first;
    Index second;
  };

  /// ‡ (Definitions 2 and 10). It is undefined if the lists share an index, which is then returned.
  [[nodiscard]] std::optional<Repetition> merge(IndexList other);
  /// ↑ `count` times.
  void increment(std::uint64_t count = 1) { offset_ += static_cast<std::int64_t>(count); }
  /// ↓ (Definitions 3 and 11). The list must be strictly positive.
  void decrement() { --offset_; }
  /// Takes out and returns (< i | ℓ), which leaves (≥ i | ℓ).
  IndexList take_below(std::uint64_t i);
  /// Returns whether `index` was there.
  bool remove(const Index& index);

  [[nodiscard]] std::optional<Index> head() const;
  [[nodiscard]] std::vector<Index> indices() const;

private:
  /// (n − offset_, α), so that ↑ and ↓ change only the offset.
  using Key = std::pair<std::int64_t, std::string>;
  using Entries = std::map<Key, support::Span>;

  [[nodiscard]] Key key_of(const Index& index) const;
  [[nodiscard]] Index index_of(const Entries::value_type& entry) const;

  Entries entries_;
  std::int64_t offset_ = 0;
};

} // namespace pcfc::calculi::lam
