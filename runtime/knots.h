// The collector of cycles. A *knot* is the thunk of a recursive value, as in `let rec t = memo t`.
// Only through a knot can an object come to point to itself.
#pragma once

#include <cstddef>

namespace pcfc::runtime {

struct Collection {
  /// The sizes of the objects that were visited: those that stay, and those that were freed.
  std::size_t live_bytes;
  std::size_t freed_bytes;
};

/// Frees each object that only the collector and cycles keep alive.
Collection collect_knots();

} // namespace pcfc::runtime
