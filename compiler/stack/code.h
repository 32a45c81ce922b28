// Code for the stack machine of Table 6 in "Linear Recursion". Its configurations are a term and a
// stack S:
//
//   (app)    (s t, S)                          => (s, t : S)
//   (abs)    (\x. u, t : S)                    => (u[t/x], S)
//   (let)    (let <x, y> = t in u, S)          => (t, LET(x, y, u) : S)
//   (pair1)  (<t1, t2>, LET(x, y, u) : S)      => (u[t1/x][t2/y], S)
//   (rec)    (rec t u v w, S)                  => (t, REC(u, v, w) : S)
//   (pair2)  (<t1, t2>, REC(u, v, w) : S)      => (t1, REC'(t2, u, v, w) : S)
//   (zero)   (0, REC'(t2, u, v, w) : S)        => (u, S)
//   (succ)   (S t1, REC'(t2, u, v, w) : S)     => (v, rec (w <t1, t2>) u v w : S)
//
// Each rule is one instruction. Code cannot be substituted into, so a closed term is a routine
// together with the closed terms that stand for its free variables, and a frame is the same.
#pragma once

#include "lrec/program.h"

#include <string>
#include <variant>
#include <vector>

namespace pcfc::stack {

using lrec::VariableId;
using RoutineId = support::Id<struct RoutineTag>;

struct Closure;
/// A closed term. Each variable is used once, so to use it is to give it away.
using Term = std::variant<VariableId, lrec::NumeralId, Closure>;

struct Closure {
  RoutineId routine;
  /// For each variable of the routine's environment.
  std::vector<Term> terms = {};
};

// The rules that take a term apart. Each pushes a frame.
struct App {
  Term argument;
};
struct Let {
  Closure frame;
};
struct Rec {
  Closure frame;
};

// The rules in which a value meets a frame. Each starts a routine, and names the value's parts.
struct Abs {
  VariableId parameter;
};
struct Pair1 {
  VariableId first;
  VariableId second;
};
struct Pair2 {
  VariableId first;
  VariableId second;
  Closure frame;
};
/// If the number is 0, it ends the routine by entering `base`. It is the only rule that erases.
struct Zero {
  std::vector<VariableId> erased;
  Term base;
};
/// It is the only rule that copies.
struct Succ {
  VariableId predecessor;
  std::vector<VariableId> copied;
  Term argument;
};

// Output is no part of the paper. `put` counts the successors of its operand, from k = 0:
//
//   (put)    (put t, S)                        => (t, PUT(k) : S)
//   (count)  (S t, PUT(k) : S)                 => (put t, S)        with k + 1
//   (write)  (n, PUT(k) : S)                   => (n + k, S)        and the text is written
struct Put {
  Closure frame;
};
/// If the number is no numeral, it ends the routine by going on as `put` does.
struct Count {
  VariableId count;
};
struct Write {
  VariableId count;
  lrec::FormatId format;
};

// The other ways in which a routine ends. They take no transition.
/// Makes a term the machine's term.
struct Enter {
  Term term;
};
/// The machine's term is a value, and goes to the frame on top.
struct Pair {
  Term first;
  Term second;
};
struct Successor {
  Term rest;
};
/// The machine's term is ⊥, so the run is over.
struct Stop {};

using Operation = std::variant<App, Let, Rec, Abs, Pair1, Pair2, Zero, Succ, Put, Count, Write,
                               Enter, Pair, Successor, Stop>;

struct Instruction {
  Operation operation;
  support::Span span;
};

enum class Role : std::uint8_t {
  abstraction, ///< \x. u
  value,       ///< A pair or a number.
  redex,       ///< Any other term.
  frame,       ///< It runs when a value meets it.
};

struct Routine {
  std::string name;
  Role role = Role::redex;
  /// It is a whole definition, which by need is evaluated once.
  bool is_definition = false;
  std::vector<VariableId> environment = {};
  std::vector<Instruction> instructions = {};
};

struct Program {
  /// For its variables, numerals, texts and types.
  lrec::Program source;
  bool is_by_need = false;
  support::IdVector<RoutineId, Routine> routines = {};
  /// The first so many routines are the same in every program, and serve all its recursors.
  std::size_t common_routines = 0;
  /// One for each of the source's results. Its environment is the command line's arguments.
  std::vector<RoutineId> results = {};
};

} // namespace pcfc::stack
