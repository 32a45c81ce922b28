// The collector of cycles. A *knot* is the thunk of a recursive value, as in `let rec t = memo t`.
// Only a knot can make an object point to itself, so every cycle passes through a knot.
#pragma once

#include <cstddef>

namespace pcfc::runtime {

struct Collection {
  /// The sizes of the objects that knots reach: those that stay, and those that were freed.
  std::size_t live_bytes;
  std::size_t freed_bytes;
};

/// Frees each object that only knots and cycles keep alive.
Collection collect_knots();

} // namespace pcfc::runtime
