// The plain form, which the optimiser and the lowering work on: L_rec without its linearity.
//
// Copies and erasures are read back into ordinary occurrences, and every λ is lifted to a
// top-level function. So an expression is evaluated at most once each time its function is
// called, and a closure is a call that lacks some arguments.
//
// Evaluation is by need. Arguments, components and the values of `let`s are lazy.
#pragma once

#include "lrec/operator.h"
#include "support/id.h"
#include "support/natural.h"
#include "support/span.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/SmallVector.h>

#include <array>
#include <cstdint>
#include <string_view>
#include <variant>

namespace pcfc::plain {

using lrec::Builtin;
using lrec::Operator;
using lrec::TypeId;

using LocalId = support::Id<struct LocalTag>;
using FunctionId = support::Id<struct FunctionTag>;

struct Expr;
using Exprs = llvm::ArrayRef<const Expr*>;
using ExprVector = llvm::SmallVector<const Expr*, 4>;

/// Operations on lazy numbers, in which the operand of an S may be unevaluated.
enum class LazyOperator : std::uint8_t {
  successor, ///< S t, which leaves t unevaluated.
  succ,      ///< Table 7's succ, which evaluates its operand as far as the first S.
  peel,      ///< The t of S t, or 0 for 0.
  finish,    ///< Evaluates under every S, so its result is flat.
};

constexpr std::string_view name_of(LazyOperator op) {
  return std::array{"S", "succ", "peel", "finish"}.at(static_cast<std::size_t>(op));
}

struct Local {
  LocalId id;
};
/// Interned: equal numbers have equal pointers.
struct Number {
  const support::Natural* value;
};
/// A call of a known function. With fewer arguments than the callee has parameters, the call is a
/// partial application, which makes a closure. A call never has too many arguments.
struct Call {
  FunctionId callee;
  Exprs arguments;
};
struct Apply {
  const Expr* function;
  Exprs arguments;
};
struct Let {
  LocalId local;
  const Expr* value;
  const Expr* body;
};
struct Pair {
  const Expr* first;
  const Expr* second;
};
/// let <first, second> = subject in body
struct Split {
  LocalId first;
  LocalId second;
  const Expr* subject;
  const Expr* body;
};
/// Evaluates the number `subject` as far as its first S, and then evaluates `body`.
struct Seq {
  const Expr* subject;
  const Expr* body;
};
struct If {
  const Expr* test;
  const Expr* zero;
  const Expr* positive;
};
/// Both operands must be flat: a numeral or ⊥, never S ⊥.
struct Arithmetic {
  Operator op;
  const Expr* left;
  const Expr* right;
};
struct LazyNumber {
  LazyOperator op;
  const Expr* operand;
};
/// Evaluates a flat number, prints the text that `format` describes, and gives the number. Printing
/// is the only side effect: see effects.h.
struct Put {
  lrec::FormatId format;
  const Expr* operand;
};

/// `Y functional`, computed once: the functional is applied to a thunk of its own result. So a
/// table that refers to itself is one table, and a cycle in the heap. It is never a number.
struct Knot {
  const Expr* functional;
};

/// ⊥, a computation that never ends. Each occurrence needs its own node, because the flow analysis
/// records one type for a node, and ⊥ may stand at any type.
struct Diverge {};

using Node = std::variant<Local, Number, Call, Apply, Let, Pair, Split, Seq, If, Arithmetic,
                          LazyNumber, Put, Knot, Diverge>;

/// Immutable. An expression may be shared only if it binds no local, as each local has one binder.
struct Expr {
  Node node;
  support::Span span;

  template <typename Kind>
  [[nodiscard]] const Kind* as() const {
    return std::get_if<Kind>(&node);
  }
  template <typename Kind>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Kind>(node);
  }
  [[nodiscard]] bool is_local(LocalId id) const { return is<Local>() && as<Local>()->id == id; }
  [[nodiscard]] bool is_number(unsigned long value) const {
    return is<Number>() && *as<Number>()->value == value;
  }
  /// This node, if it is arithmetic with the operator `op`. Otherwise null.
  [[nodiscard]] const Arithmetic* as(Operator op) const {
    return is<Arithmetic>() && as<Arithmetic>()->op == op ? as<Arithmetic>() : nullptr;
  }
  /// For `let x = a in seq x in b`, which evaluates `a` at once, this is `b`. Otherwise null.
  [[nodiscard]] const Expr* strict_let_body() const {
    const Seq* const seq = is<Let>() ? as<Let>()->body->as<Seq>() : nullptr;
    return seq != nullptr && seq->subject->is_local(as<Let>()->local) ? seq->body : nullptr;
  }
  /// A name or a number, which can be repeated at no cost.
  [[nodiscard]] bool is_atom() const {
    return is<Local>() || is<Number>() || (is<Call>() && as<Call>()->arguments.empty());
  }
};

} // namespace pcfc::plain
