// The terms that the reference engines rewrite: immutable, shared, and free of types.
#pragma once

#include "lrec/program.h"
#include "support/natural.h"

#include <llvm/ADT/IntrusiveRefCntPtr.h>
#include <llvm/ADT/SmallVector.h>

#include <array>
#include <cstdint>
#include <initializer_list>
#include <iosfwd>
#include <string_view>

namespace pcfc::semantics {

/// The comments list a term's parts.
enum class Form : std::uint8_t {
  variable,
  numeral,
  successor, ///< t
  lambda,    ///< body
  apply,     ///< function, argument
  pair,      ///< first, second
  let,       ///< subject, body
  rec,       ///< t, u, v, w
  iter,      ///< t, u, v. Only closed reduction meets this and `mu`.
  mu,        ///< t, u, f
  put,       ///< t, the numeral of the successors that have been taken off t, and a text
  text,
  cell, ///< A closed term that the machine by need replaces with its value.
  // The forms of derived.h.
  reference, ///< The body of the definition
  constant,
  copy,   ///< subject, body
  erase,  ///< subject, body
  bind,   ///< value, body
  branch, ///< test, zero, positive
};

/// A variable is known by its level: the number of variables that are bound around its binder.
struct Binder {
  std::uint32_t level = 0;
  std::string_view name;
};

/// The term of the program that a node has come from, through any substitutions.
struct Origin {
  lrec::TermId term = {};
  /// Null in a result.
  const lrec::Definition* definition = nullptr;
};

struct Constant {
  lrec::Builtin builtin = {};
  /// Of `E` and `M`: the type that is consumed or made.
  lrec::TypeId type = {};
  const lrec::Types* types = nullptr;
  support::Span span = {};
};

struct Node;
using Term = llvm::IntrusiveRefCntPtr<const Node>;
using Parts = llvm::SmallVector<Term, 4>;
using Binders = std::array<Binder, 2>;

struct Node : llvm::RefCountedBase<Node> {
  static constexpr std::uint32_t no_level = UINT32_MAX;

  Node(Form kind, Parts children, const Binders& variables, Origin source = {});
  Node(const Node&) = delete;
  Node(Node&&) = delete;
  Node& operator=(const Node&) = delete;
  Node& operator=(Node&&) = delete;
  /// Does not recurse, because a run may build a term of any depth.
  ~Node();

  [[nodiscard]] bool is_closed() const { return outermost_free == no_level; }

  [[nodiscard]] std::size_t binder_count() const;

  Form form;
  /// Of a constant applied to some arguments: how many more its rule needs. Else negative.
  int missing_arguments = -1;
  /// Closed reduction has found no redex in this term.
  mutable bool is_normal = false;
  /// The lowest level of a free variable.
  std::uint32_t outermost_free = no_level;
  /// Change only in a cell, and as the node is destroyed.
  mutable Parts parts;
  /// What a lambda or a let binds, or the variable that this is.
  Binders binders;
  /// The name of the definition whose body this is, for traces.
  mutable std::string_view definition;
  support::Natural value;
  Origin origin;
  Constant constant;
  /// Of a text, or the constant `put`: what it says, and where it goes.
  const lrec::Format* format = nullptr;
  std::ostream* out = nullptr;
};

Term make(Form form, Parts parts, const Binders& binders = {}, Origin origin = {});
/// The same construct with other parts.
Term remake(const Term& term, Parts parts);
Term constant(Constant which, const lrec::Format* format = nullptr, std::ostream* out = nullptr);
Term numeral(support::Natural value);
Term apply(Term function, Term argument);
/// put "format" operand
Term put(const lrec::Format& format, Term operand, std::ostream& out);

/// 0, S t, an abstraction, a pair, or a constant that lacks arguments.
bool is_value(const Term& term);
bool is_identity(const Term& term);
bool is_zero(const Term& term);
/// The t of S t, where a numeral abbreviates its successors. Null for any other term.
Term predecessor(const Term& term);

/// term[value/variable]. The value is closed, so nothing is captured.
Term substitute(const Term& term, const Binder& variable, const Term& value);
/// u[t1/x][t2/y], for `let <x, y> = … in u` and the pair <t1, t2>.
Term substitute_pair(const Term& let, const Term& pair);
/// (\x y. u), for `let <x, y> = … in u`.
Term curried_body(const Term& let);
/// rec (w <t1, t2>) u v w, for `rec … u v w`.
Term next_recursor(const Term& rec, Term first, Term second);
/// What a `put` becomes once its operand has the value `head`. For S t it counts the S and goes on
/// with t. For a numeral it writes its text, and gives the whole number.
Term next_put(const Term& put, const Term& head);

} // namespace pcfc::semantics
