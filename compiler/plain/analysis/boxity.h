// Boxity analysis: decides, once for each class of pairs, whether its values may travel in
// registers.
//
// A *flat* class is passed and returned as its components, to any depth, wherever its value may be
// evaluated on the way: optimize/unpack.cpp spreads the arguments, and the lowering the results. A
// *whole* class travels as one pointer. It is either too wide for the registers, or a tree of such
// tuples, or stored in one of these. A function opens only part of a tree and shares the rest, so
// spreading a tree would open, and then rebuild, what could have stayed where it was.
#pragma once

#include "plain/analysis/flow.h"

namespace pcfc::plain {

class Boxity {
public:
  explicit Boxity(const Flow& flow);

  /// False for a number and for a function too.
  [[nodiscard]] bool is_flat(ClassId type) const { return widths_[type] > 1; }

private:
  unsigned measure(const Flow& flow, ClassId type);
  void store_components(const Flow& flow, ClassId type);

  /// The most registers that a value of each class takes, or 0 until the class has been measured.
  support::IdVector<ClassId, unsigned> widths_;
};

} // namespace pcfc::plain
