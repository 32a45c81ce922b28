// A term with one subterm in focus. It stands for a calculus's congruence rules: a step is taken at
// the focus, and the context is kept on the heap, so that its depth costs no native stack.
#pragma once

#include "calculi/tree.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <variant>
#include <vector>

namespace pcfc::calculi {

template <typename Calculus>
class Zipper {
public:
  using Term = Tree<Calculus>;
  using Shape = typename Calculus::Shape;

  explicit Zipper(Term root) : focus_(std::move(root)) {}

  [[nodiscard]] const Term& focus() const { return focus_; }
  void replace(Term term) { focus_ = std::move(term); }

  [[nodiscard]] std::size_t depth() const { return context_.size(); }
  [[nodiscard]] bool at_root() const { return context_.empty(); }
  /// How many indices the context binds.
  [[nodiscard]] std::uint32_t binders() const { return binders_.size(); }
  /// The node of the context that binds `index`.
  [[nodiscard]] const Shape& binder(std::uint32_t index) const {
    return context_[binders_[binders_.size() - 1 - index]].parent;
  }

  void down(unsigned slot) {
    check_size(context_.size());
    if (binds(focus_.shape()))
      binders_.push_back(context_.size());
    context_.push_back({focus_.shape(), slot});
    focus_ = std::move(hole(context_.back()));
  }

  /// Returns the slot that the focus was in.
  unsigned up() {
    Frame frame = std::move(context_.back());
    context_.pop_back();
    if (binds(frame.parent))
      binders_.pop_back();
    const unsigned slot = frame.slot;
    focus_ = plug(std::move(frame), std::move(focus_));
    return slot;
  }

  /// Moves to the next subterm from the left, which is inside the focus only if `enter`.
  /// After the last one it returns false, with the whole term in focus.
  bool next(bool enter) {
    if (enter && child(focus_, 0) != nullptr) {
      down(0);
      return true;
    }
    for (; !at_root(); up()) {
      Frame& frame = context_.back();
      if (Term* sibling = child<Term>(frame.parent, frame.slot + 1)) {
        hole(frame) = std::exchange(focus_, std::move(*sibling));
        ++frame.slot;
        return true;
      }
    }
    return false;
  }

  /// What a line of a trace shows: the whole term, or the part around a focus that lies deep.
  struct Window {
    Term term;
    bool whole = true;
    /// How many of the context's binders are inside `term`.
    std::uint32_t binders = 0;
  };

  [[nodiscard]] Window window() const {
    constexpr std::size_t most_frames = 24;
    Window result{focus_, depth() <= most_frames};
    for (std::size_t count = 1; count <= std::min(depth(), most_frames); ++count) {
      const Frame& frame = context_[depth() - count];
      result.binders += binds(frame.parent) ? 1 : 0;
      result.term = plug(frame, std::move(result.term));
    }
    return result;
  }

private:
  /// A node whose subterm in `slot` has been taken out.
  struct Frame {
    Shape parent;
    unsigned slot = 0;
  };

  static Term& hole(Frame& frame) { return *child<Term>(frame.parent, frame.slot); }

  static Term plug(Frame frame, Term term) {
    Store<Calculus>& store = term.store();
    hole(frame) = std::move(term);
    return store.make(std::move(frame.parent));
  }

  static bool binds(const Shape& shape) {
    return std::visit(
        []<typename Alternative>(const Alternative&) { return requires { Alternative::binds; }; },
        shape);
  }

  Term focus_;
  std::vector<Frame> context_;
  /// The places in `context_` of the frames that bind.
  std::vector<std::size_t> binders_;
};

} // namespace pcfc::calculi
