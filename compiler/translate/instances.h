// Instantiation. L_rec's copy and erase depend on types, so a polymorphic definition is translated
// once for each choice of types for its generic unknowns.
#pragma once

#include "lrec/type.h"
#include "pcf/inference/infer.h"

#include <llvm/ADT/DenseMap.h>

#include <cstdint>
#include <utility>
#include <vector>

namespace pcfc::translate {

/// Types for some of one binding's generic unknowns, in order. The others are N, so that instances
/// which differ only in `nat` and `bool` are one.
using Instance = std::vector<std::pair<pcf::TypeId, lrec::TypeId>>;

/// Definition 3 of "Linear Recursion", under the instances that are being translated.
class TypeTranslation {
public:
  TypeTranslation(const pcf::TypedProgram& source, lrec::Types& target);

  lrec::TypeId translate(pcf::TypeId type) { return lookup(type).type; }
  /// The instance of its binding that a Variable needs.
  Instance instance_at(pcf::TermId use);
  /// From now on the unknowns of `binding` stand for the types of `instance`.
  void enter(pcf::BindingId binding, const Instance& instance);

  /// The type of a result, with Bool for `bool` and `numbers` for `nat`.
  lrec::TypeId annotation(pcf::TypeId id, lrec::TypeId numbers);

private:
  /// A translated type. It holds while the innermost binding whose unknowns it mentions stays in
  /// the same instance, which `serial` tells.
  struct Entry {
    lrec::TypeId type;
    pcf::BindingId binding;
    std::uint32_t serial = 0;
  };
  Entry lookup(pcf::TypeId id);
  lrec::TypeId combine(pcf::TypeKind kind, lrec::TypeId left, lrec::TypeId right);

  const pcf::TypedProgram& source_;
  lrec::Types& target_;
  support::IdVector<pcf::TypeId, Entry> entries_;
  support::IdVector<pcf::BindingId, std::uint32_t> serials_;
  std::uint32_t last_serial_ = 0;
  llvm::DenseMap<pcf::TypeId, lrec::TypeId> annotations_;
};

} // namespace pcfc::translate
