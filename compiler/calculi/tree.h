// Immutable, shared terms that are freed as a reduction leaves them behind.
//
// A calculus describes its terms with a struct that has
//   Shape       a variant with one alternative for each production. One that has subterms lists
//               them in `children`, and one that binds an index in them sets `binds`;
//   Summary     what each node caches about everything below it;
//   summarize   from a Shape to its Summary.
#pragma once

#include "support/failure.h"
#include "support/spelling.h"

#include <llvm/ADT/IntrusiveRefCntPtr.h>
#include <llvm/ADT/StringMap.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <variant>

namespace pcfc::calculi {

/// A term that grows without end is stopped here, before the system runs out of memory.
constexpr std::size_t most_nodes = 5'000'000;

inline void check_size(std::size_t nodes) {
  if (nodes > most_nodes)
    throw support::Failure(support::ExitStatus::exhausted,
                           "out of memory: the term has grown beyond the limit of " +
                               support::with_commas(most_nodes) + " nodes");
}

template <typename Calculus>
class Store;

template <typename Calculus>
struct Node {
  typename Calculus::Shape shape;
  typename Calculus::Summary summary;
  Store<Calculus>* store = nullptr;
  Node* next_dead = nullptr;
  std::uint32_t height = 0;
  std::uint32_t references = 0;

  // NOLINTBEGIN(readability-identifier-naming): LLVM fixes these names.
  void Retain() { ++references; }
  void Release() {
    if (--references == 0)
      store->destroy(this);
  }
  // NOLINTEND(readability-identifier-naming)
};

/// A term, or nothing.
template <typename Calculus>
class Tree {
public:
  Tree() = default;
  explicit Tree(Node<Calculus>* node) : node_(node) {}

  explicit operator bool() const { return node_ != nullptr; }
  [[nodiscard]] const auto& shape() const { return node_->shape; }
  [[nodiscard]] const auto& summary() const { return node_->summary; }
  [[nodiscard]] std::uint32_t height() const { return node_->height; }
  [[nodiscard]] Store<Calculus>& store() const { return *node_->store; }
  /// The same for all who share this node.
  [[nodiscard]] const void* identity() const { return node_.get(); }

  /// Null unless the term has this shape.
  template <typename Alternative>
  [[nodiscard]] const Alternative* as() const {
    return std::get_if<Alternative>(&node_->shape);
  }
  template <typename Alternative>
  [[nodiscard]] bool is() const {
    return as<Alternative>() != nullptr;
  }

private:
  llvm::IntrusiveRefCntPtr<Node<Calculus>> node_;
};

/// The subterm in `slot`, counted from the left, or null if there is none.
template <typename Term, typename Shape>
Term* child(Shape& shape, unsigned slot) {
  return std::visit(
      [slot]<typename Alternative>([[maybe_unused]] Alternative& node) -> Term* {
        if constexpr (requires { Alternative::children; })
          if (slot < Alternative::children.size())
            return &(node.*Alternative::children[slot]);
        return nullptr;
      },
      shape);
}

template <typename Calculus>
const Tree<Calculus>* child(const Tree<Calculus>& term, unsigned slot) {
  return child<const Tree<Calculus>>(term.shape(), slot);
}

/// Makes terms and keeps the names in them. It must outlive them.
template <typename Calculus>
class Store {
public:
  Store() = default;
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  ~Store() = default;

  /// Throws an `exhausted` Failure if too many nodes are alive.
  Tree<Calculus> make(typename Calculus::Shape shape) {
    check_size(live_ + 1);
    std::uint32_t height = 0;
    for (unsigned slot = 0; const auto* subterm = child<Tree<Calculus>>(shape, slot); ++slot)
      height = std::max(height, subterm->height() + 1);
    const auto summary = Calculus::summarize(shape);
    ++live_;
    return Tree<Calculus>(new Node<Calculus>{std::move(shape), summary, this, nullptr, height, 0});
  }

  /// A copy of `name` that lasts as long as the store.
  std::string_view intern(std::string_view name) { return names_.try_emplace(name).first->first(); }
  /// The same for the name of a free variable, which no binder may capture in print.
  std::string_view intern_free(std::string_view name) {
    return names_.insert_or_assign(name, true).first->first();
  }
  [[nodiscard]] bool is_free(std::string_view name) const { return names_.lookup(name); }

  [[nodiscard]] std::size_t live() const { return live_; }

private:
  friend struct Node<Calculus>;

  /// Subterms that die with `node` join a list, so that a deep term is freed without recursion.
  void destroy(Node<Calculus>* node) {
    node->next_dead = std::exchange(dead_, node);
    if (std::exchange(destroying_, true))
      return;
    for (; dead_ != nullptr; --live_)
      delete std::exchange(dead_, dead_->next_dead);
    destroying_ = false;
  }

  llvm::StringMap<bool> names_;
  std::size_t live_ = 0;
  Node<Calculus>* dead_ = nullptr;
  bool destroying_ = false;
};

} // namespace pcfc::calculi
