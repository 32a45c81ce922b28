#include "plain/analysis/boxity.h"

#include <utility>

namespace pcfc::plain {
namespace {

/// Enough for a 4 × 4 matrix. The bound also keeps a spread tuple's cost within a constant factor.
constexpr unsigned widest_tuple = 16;

} // namespace

Boxity::Boxity(const Flow& flow) : widths_(flow.size()) {
  for (const ClassId type : widths_.ids())
    measure(flow, type);
  for (const ClassId type : widths_.ids())
    if (!is_flat(type))
      store_components(flow, type);
}

unsigned Boxity::measure(const Flow& flow, ClassId type) {
  const Class& pair = flow[type];
  if (pair.sort != Sort::pair)
    return widths_[type] = 1;
  if (widths_[type] > 0)
    return widths_[type];
  const unsigned width = measure(flow, pair.left) + measure(flow, pair.right);
  const auto is_whole = [&](ClassId part) {
    return flow[part].sort == Sort::pair && !is_flat(part);
  };
  const bool is_tree = is_whole(pair.left) && is_whole(pair.right);
  return widths_[type] = width > widest_tuple || is_tree ? 1 : width;
}

void Boxity::store_components(const Flow& flow, ClassId type) {
  if (flow[type].sort == Sort::pair)
    for (const ClassId part : {flow[type].left, flow[type].right})
      if (std::exchange(widths_[part], 1) > 1)
        store_components(flow, part);
}

} // namespace pcfc::plain
