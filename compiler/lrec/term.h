// The terms of L_rec: the eight constructs of Table 3 in "Linear Recursion", and derived forms.
// A derived form means its expansion (see expand.h) and nothing else. Only `put` and `⊥` have none.
#pragma once

#include "lrec/type.h"
#include "support/id.h"
#include "support/span.h"

#include <cstdint>
#include <variant>

namespace pcfc::lrec {

using TermId = support::Id<struct TermTag>;
using VariableId = support::Id<struct VariableTag>;
using DefinitionId = support::Id<struct DefinitionTag>;
using NumeralId = support::Id<struct NumeralTag>;
using FormatId = support::Id<struct FormatTag>;

/// The predefined names. Each is a closed term, used at one instance of its type.
enum class Builtin : std::uint8_t {
  duplicate, ///< D (Definition 2)
  consume,   ///< E (Definition 1)
  make,      ///< M (Definition 1)
  succ,      ///< From Table 7, like the next four.
  pred,
  iszero,
  cond,
  fixpoint, ///< Y
#define PCFC_OPERATOR(name, operation, is_signed) name,
#include "lrec/operators.def"
  natrec, ///< natrec (S t) a f = f t (natrec t a f)
  iter,   ///< iter (S t) a f = f (iter t a f)
  mu,     ///< The minimiser of section 3.2.
  fst,    ///< The other component is not evaluated.
  snd,
  unpack,   ///< unpack p = <fst p, snd p>: a pair before p is evaluated
  evaluate, ///< evaluate t f gives f the numeral of t. `let !x = t in u` is evaluate t (\x. u).
  put,      ///< put "text" t evaluates t completely, writes the text, and gives the numeral.
  bottom,   ///< ⊥ has no value, like Y (\x. x), but a run that needs it stops at once.
};

struct Use {
  VariableId variable;
};
/// S (… (S 0)), or 0 itself.
struct Numeral {
  NumeralId value;
};
/// S t. It does not evaluate t.
struct Successor {
  TermId operand;
};
struct Lambda {
  VariableId parameter;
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
/// let <first, second> = subject in body
struct LetPair {
  VariableId first;
  VariableId second;
  TermId subject;
  TermId body;
};
/// rec t u v w
struct Rec {
  TermId counter;
  TermId base;
  TermId step;
  TermId update;
};

/// The name of a `def`.
struct Reference {
  DefinitionId definition;
};
struct Constant {
  Builtin builtin;
  /// Of a `put`.
  FormatId format = {};
};
/// copy subject as first, second in body
struct Copy {
  VariableId first;
  VariableId second;
  TermId subject;
  TermId body;
};
/// erase subject in body
struct Erase {
  TermId subject;
  TermId body;
};
/// let variable = value in body, which is (\variable. body) value.
struct Let {
  VariableId variable;
  TermId value;
  TermId body;
};
/// ifz test then zero else positive. Both branches use the same variables x…, once each:
/// it is cond test (\x…. zero) (\x…. positive) x….
struct Branch {
  TermId test;
  TermId zero;
  TermId positive;
};

using Node = std::variant<Use, Numeral, Successor, Lambda, Apply, Pair, LetPair, Rec, Reference,
                          Constant, Copy, Erase, Let, Branch>;

struct Term {
  Node node;
  TypeId type;
  support::Span span;
};

} // namespace pcfc::lrec
