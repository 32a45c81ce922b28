// The bindings that the simplifier has made on the way to an expression, and the facts they give.
//
// While `(let x = f a in x) + 1` is simplified, the block holds `let x = f a`, and `close` puts
// that binding back around the whole sum. This outward let-floating exposes the operand.
#pragma once

#include "optimize/context.h"
#include "plain/analysis/evaluation.h"
#include "support/scoped_map.h"

#include <bitset>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace pcfc::optimize {

/// A set of the five ways in which two numbers can be ordered: see block.cpp.
using Orders = std::bitset<5>;

class Block {
public:
  struct Facts {
    /// A number, a closure or pair of atoms, an atom plus or minus a number, or a signed
    /// difference of atoms.
    const Expr* value = nullptr;
    bool is_positive = false;
  };
  /// A point that the block can be closed back to.
  struct Mark {
    std::size_t bindings;
    std::size_t facts;
    std::size_t orders;
    std::size_t place;
  };

  Block(Program& program, bool may_print)
      : program_(program), may_print_(may_print), place_(program) {}

  [[nodiscard]] Mark mark() const {
    return {bindings_.size(), facts_.mark(), orders_.mark(), place_.mark()};
  }
  /// Puts the bindings since `mark` around `body`, and forgets what was learnt since.
  const Expr* close(Mark mark, const Expr* body);
  /// Whether the bindings since `mark` evaluate nothing.
  [[nodiscard]] bool only_names_since(Mark mark) const;

  /// `value` itself if it is an atom, and otherwise a new variable that a `let` binds to it.
  const Expr* name(const Expr* value, Label label);
  /// A pair of atoms for the components of `subject`.
  Pair split(const Expr* subject, Label first, Label second, support::Span span);
  /// Adds the seqs that evaluate `number`, unless it is known to be evaluated already.
  void evaluate(const Expr* number);
  /// Records what holds in one branch of `test`.
  void assume(const Expr* test, bool is_zero);
  [[nodiscard]] Facts facts(const Expr* expr) const;
  /// Whether `test`, a comparison of two locals, holds. Empty if the enclosing tests do not tell.
  [[nodiscard]] std::optional<bool> decide(const Expr* test) const;

private:
  struct Binding {
    /// A `let`, a split or a seq that lacks its body.
    Expr head;
    /// How many bindings there are, up to the last split or seq.
    std::size_t after_last_evaluation;
  };

  void add(Expr binding);
  [[nodiscard]] std::size_t after_last_evaluation() const;

  Program& program_;
  bool may_print_;
  std::vector<Binding> bindings_;
  /// Just after the bindings.
  Place place_;
  support::ScopedMap<LocalId, Facts> facts_;
  /// The ways in which two locals may still be ordered. The older local comes first.
  support::ScopedMap<std::pair<LocalId, LocalId>, Orders> orders_;
};

} // namespace pcfc::optimize
