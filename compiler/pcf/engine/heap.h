// The memory of the source engines. Freeing a chain of any length takes no native stack.
#pragma once

#include "support/failure.h"

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace pcfc::pcf {

/// Stops a runaway recursion before it fills the memory.
inline void check_stack(std::size_t frames) {
  constexpr std::size_t most_frames = 10'000'000;
  if (frames >= most_frames)
    throw support::Failure(support::ExitStatus::exhausted,
                           "out of stack: ten million evaluations are waiting for their values "
                           "(`pcfc explain calls` shows the recursion)");
}

struct Cell {
  Cell() = default;
  Cell(const Cell&) = delete;
  Cell& operator=(const Cell&) = delete;
  virtual ~Cell() = default;
};

/// It must outlive what it makes.
class Heap {
public:
  template <typename Kind, typename... Arguments>
  std::shared_ptr<Kind> make(Arguments&&... arguments) {
    return {new Kind(std::forward<Arguments>(arguments)...), [this](Cell* cell) { free(cell); }};
  }

private:
  /// The cells that a dying cell releases wait their turn in a list.
  void free(Cell* cell) {
    dying_.emplace_back(cell);
    if (std::exchange(freeing_, true))
      return;
    while (!dying_.empty()) {
      const std::unique_ptr<Cell> next = std::move(dying_.back());
      dying_.pop_back();
    }
    freeing_ = false;
  }

  std::vector<std::unique_ptr<Cell>> dying_;
  bool freeing_ = false;
};

} // namespace pcfc::pcf
