// The syntax tree of PCF. Every spelling of a construct gives the same nodes.
#pragma once

#include "support/id.h"
#include "support/natural.h"
#include "support/span.h"

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace pcfc::pcf {

using TermId = support::Id<struct TermTag>;
using PatternId = support::Id<struct PatternTag>;
using AnnotationId = support::Id<struct AnnotationTag>;
using BinderId = support::Id<struct BinderTag>;
using BindingId = support::Id<struct BindingTag>;
using NumeralId = support::Id<struct NumeralTag>;
using NameId = support::Id<struct NameTag>;

enum class TypeKind : std::uint8_t { nat, boolean, arrow, product, unknown };

/// A type as it is written. The uses of a `type` name share its annotation.
struct Annotation {
  TypeKind kind = TypeKind::nat;
  AnnotationId left = {};
  AnnotationId right = {};
  NameId unknown = {}; ///< The `a` of `'a`.
  support::Span span = {};
  NameId alias = {}; ///< The `T` of the `type T = …` whose right side this is.
};

/// The place where a name, or `_`, is bound.
struct Binder {
  std::string name;
  support::Span span;
  /// The binding, if this is the whole left side of one of its clauses.
  BindingId binding = {};
};

struct PairPattern {
  PatternId first;
  PatternId second;
};
struct AnnotatedPattern {
  PatternId pattern;
  AnnotationId type;
};
struct Pattern {
  std::variant<BinderId, PairPattern, AnnotatedPattern> node;
  support::Span span;
};

/// Parameters are part of the value: `let f x = t` is `let f = fun x -> t`.
struct Clause {
  PatternId pattern;
  TermId value;
  /// It stands for one part of a tuple pattern in a `let rec`, and takes an earlier clause apart.
  bool is_projection = false;
};
/// A plain `let` has one clause. The patterns of a `let rec` are binders.
struct Binding {
  bool recursive = false;
  std::vector<Clause> clauses = {};
  support::Span keywords = {};
};

enum class Primitive : std::uint8_t {
  succ,
  pred,
  iszero,
  cond,
  fix,
  fst,
  snd,
  negate,
  yes,
  no,
  print,
  bottom, ///< `⊥`, which is a keyword and so has no name below.
};
constexpr auto primitive_names = std::to_array<std::string_view>(
    {"succ", "pred", "iszero", "cond", "Y", "fst", "snd", "not", "true", "false", "print"});

enum class Operator : std::uint8_t {
  disjunction,
  conjunction,
  equal,
  unequal,
  less,
  less_or_equal,
  greater,
  greater_or_equal,
  add,
  subtract,
  multiply,
  divide,
  remainder,
  power,
  /// These three have no spelling. REC is translated into them: see lrec::Builtin::iadd.
  signed_add,
  signed_subtract,
  signed_multiply,
};

/// From the loosest to the tightest.
enum class Precedence : std::uint8_t {
  open,
  disjunction,
  conjunction,
  comparison,
  sum,
  product,
  power,
  application,
  atom,
};

std::string_view spelling_of(Primitive primitive);
constexpr std::size_t arity_of(Primitive primitive) {
  if (primitive == Primitive::yes || primitive == Primitive::no || primitive == Primitive::bottom)
    return 0;
  return primitive == Primitive::cond ? 3 : 1;
}
std::string_view spelling_of(Operator op);
std::optional<Operator> operator_spelt(std::string_view spelling);
Precedence precedence_of(Operator op);
Precedence tighter_than(Precedence precedence);

/// A name that `resolve` has not replaced, or with no name, text that could not be parsed.
/// An accepted program has none.
struct Unresolved {
  NameId name;
};
struct Variable {
  BinderId binder;
};
struct Number {
  NumeralId value;
};
/// `fix f -> t` is the constant `fix` applied to `fun f -> t`.
struct Constant {
  Primitive primitive;
  /// What a `print` writes before its number, if anything.
  NameId text = {};
  /// How to write it, if a binder has taken its usual name at this place.
  NameId spelling = {};
};
struct Function {
  PatternId parameter;
  TermId body;
};
struct Apply {
  TermId function;
  TermId argument;
};
struct Pair {
  TermId first;
  TermId second;
};
struct Binary {
  Operator op;
  TermId left;
  TermId right;
  /// A product that is written with `·`, which some books use for application.
  bool is_dotted = false;
};
/// `if`, or `ifz` when `on_number`.
struct If {
  bool on_number;
  TermId test;
  TermId consequent;
  TermId alternative;
};
/// rec count { z => zero | s predecessor with result => positive }.
/// With no `result` it is ifz count { z => zero | s predecessor => positive }.
struct Recursor {
  TermId count;
  TermId zero;
  PatternId predecessor;
  BinderId result;
  TermId positive;
};
struct Let {
  BindingId binding;
  TermId body;
};
struct Annotated {
  TermId term;
  AnnotationId type;
};

using Node = std::variant<Unresolved, Variable, Number, Constant, Function, Apply, Pair, Binary, If,
                          Recursor, Let, Annotated>;

struct Term {
  Node node;
  support::Span span;
};

struct Result {
  TermId term;
  /// Stands for the last definition of a program that has no top-level term.
  bool implied = false;
};
struct Item {
  std::variant<BindingId, Result> node;
  support::Span span;
  /// That has been reported, and its types would only give more errors.
  bool has_undefined_name = false;
  /// Only a program that is read as open has any.
  std::vector<BinderId> free_variables = {};
};

/// Terms and patterns form trees.
struct Program {
  support::IdVector<TermId, Term> terms;
  support::IdVector<PatternId, Pattern> patterns;
  support::IdVector<AnnotationId, Annotation> annotations;
  support::IdVector<BinderId, Binder> binders;
  support::IdVector<BindingId, Binding> bindings;
  support::IdVector<NumeralId, support::Natural> numerals;
  support::IdVector<NameId, std::string> names;
  std::vector<Item> items;
  /// The text of the items whose names errors have kept from being resolved.
  std::vector<support::Span> unread;
  /// Some term has branches in braces, so `z` and `s` are predefined.
  bool has_braces = false;
  /// Some term is `s(…)` with no `s` in scope, which predefines `z` and `s` too.
  bool applies_s = false;
  /// Every number is an integer, and TypeKind::nat is `int`.
  bool has_integers = false;
  /// The first use of the predefined `print`, which makes the program strict.
  std::optional<support::Span> first_print;
  /// Whether the command line supplies the arguments of the last result. A REPL has none to give.
  bool takes_arguments = true;

  /// The node of `term` if it is a `Kind`, else null. Adding a term invalidates the pointer.
  template <typename Kind>
  [[nodiscard]] const Kind* as(TermId term) const {
    return std::get_if<Kind>(&terms[term].node);
  }
  /// The binder that is the whole of `pattern`, annotations aside. None for a tuple.
  [[nodiscard]] BinderId sole_binder(PatternId pattern) const;
  /// From left to right.
  [[nodiscard]] std::vector<BinderId> binders_of(PatternId pattern) const;
  /// The terms directly inside `term`, in the order of the text.
  [[nodiscard]] std::vector<TermId> children(TermId term) const;

  /// The terms directly inside `item`.
  [[nodiscard]] std::vector<TermId> children(const Item& item) const;

  /// Null if there is none.
  [[nodiscard]] const Result* last_result() const;
  [[nodiscard]] TermId without_annotations(TermId term) const;
  /// A `fun`, a name, a constant, a recursive function, or a tuple of those.
  [[nodiscard]] bool is_value(TermId term) const;
  [[nodiscard]] bool is_value(BindingId binding) const;

  TermId add(Node node, support::Span span = {}) { return terms.add({node, span}); }
  TermId add_number(support::Natural value, support::Span span = {});
  PatternId add_pattern(BinderId binder);
  /// Also tells the binders of its clauses that they belong to it.
  BindingId add_binding(Binding binding);
};

} // namespace pcfc::pcf
