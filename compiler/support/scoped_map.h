// A map whose latest entries can be taken back, for facts that hold in one branch only.
#pragma once

#include <llvm/ADT/DenseMap.h>

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace pcfc::support {

template <typename Key, typename Mapped>
class ScopedMap {
public:
  /// Null if there is no entry. Any change to the map invalidates the pointer.
  [[nodiscard]] const Mapped* find(const Key& key) const {
    const auto entry = entries_.find(key);
    return entry == entries_.end() ? nullptr : &entry->second;
  }

  void set(const Key& key, Mapped mapped) {
    const Mapped* const earlier = find(key);
    history_.emplace_back(key, earlier != nullptr ? std::optional(*earlier) : std::nullopt);
    entries_[key] = std::move(mapped);
  }

  /// Adds an entry for a new key, which outlasts every rewind.
  void set_forever(const Key& key, Mapped mapped) { entries_[key] = std::move(mapped); }

  [[nodiscard]] std::size_t mark() const { return history_.size(); }

  void rewind(std::size_t mark) {
    for (; history_.size() > mark; history_.pop_back()) {
      auto& [key, earlier] = history_.back();
      if (earlier)
        entries_[key] = std::move(*earlier);
      else
        entries_.erase(key);
    }
  }

private:
  llvm::DenseMap<Key, Mapped> entries_;
  std::vector<std::pair<Key, std::optional<Mapped>>> history_;
};

} // namespace pcfc::support
