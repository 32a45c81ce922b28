// Types with unknowns, as a graph, and unification on it in near linear time.
#pragma once

#include "lrec/type.h"
#include "support/span.h"

#include <llvm/ADT/DenseMap.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>

namespace pcfc::lrec::reader {

using OpenTypeId = support::Id<struct OpenTypeTag>;

struct OpenType {
  TypeKind kind = TypeKind::number;
  bool is_unknown = false;
  /// It has no unknowns, and no other ground node is the same type. Ground nodes never change.
  bool is_ground = false;
  OpenTypeId left;
  OpenTypeId right;
  /// The text that called for this type. Empty in a ground node.
  support::Span origin;
};

/// Thrown when a type has more than limits::type_nodes nodes.
struct TypeTooLarge {};

/// `unify` makes no occurs check, which would take quadratic time: `has_cycle` makes one for all.
class Unifier {
public:
  OpenTypeId unknown() { return add({.is_unknown = true}); }
  OpenTypeId number(support::Span origin) { return add({.origin = origin}); }
  OpenTypeId compound(TypeKind kind, OpenTypeId left, OpenTypeId right, support::Span origin) {
    return add({.kind = kind, .left = left, .right = right, .origin = origin});
  }

  /// The node that stands for all that were unified with this one.
  OpenTypeId find(OpenTypeId type);
  OpenType operator[](OpenTypeId type) { return nodes_[find(type)].type; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

  /// A part of a type, and the text that it came from.
  struct Part {
    OpenTypeId type;
    support::Span origin;
  };
  /// Makes two types equal, or returns the parts that differ.
  std::optional<std::pair<Part, Part>> unify(Part first, Part second);

  /// These two concern the nodes that were made after there were `start`.
  bool has_cycle(std::size_t start);
  void undo_unifications(std::size_t start);

  /// A scheme: the type as it is now, with its ground parts shared. Every unknown is generic.
  OpenTypeId generalize(OpenTypeId type);
  /// A copy of a scheme with new unknowns. It takes no time over the ground parts.
  OpenTypeId instantiate(OpenTypeId scheme, support::Span origin);

  /// The names that unknowns get, from `'a` on, as they are shown.
  using UnknownNames = llvm::DenseMap<OpenTypeId, std::size_t>;
  std::string show(OpenTypeId type, UnknownNames& names, std::size_t length);

private:
  struct Node {
    OpenType type;
    OpenTypeId parent;
    /// Set by `measure`, which marks the nodes that it is inside with `measuring`.
    std::uint32_t height = 0;
  };
  static constexpr std::uint32_t measuring = UINT32_MAX;
  using Copies = llvm::DenseMap<OpenTypeId, OpenTypeId>;

  OpenTypeId add(OpenType type);
  bool measure(OpenTypeId type, std::size_t depth);
  OpenTypeId generalize(OpenTypeId type, Copies& copies);
  OpenTypeId instantiate(OpenTypeId scheme, support::Span origin, Copies& copies);

  support::IdVector<OpenTypeId, Node> nodes_;
  std::size_t instantiated_ = 0;
  llvm::DenseMap<std::tuple<unsigned, OpenTypeId, OpenTypeId>, OpenTypeId> ground_;
};

} // namespace pcfc::lrec::reader
