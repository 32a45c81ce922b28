// The languages that other compilers read, each as a table of how it spells PCF's constructs.
#pragma once

#include "pcf/infer.h"
#include "support/diagnostic.h"
#include "support/stepper.h"

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace pcfc::dialect {

enum class Numbers : std::uint8_t {
  naturals,
  integers,
  either,
  /// Its compilers differ below 0 and on division by 0, so a program must reach neither.
  never_negative,
};

/// From a construct to its text, as a format of fmt. A construct with no entry is one that the
/// dialect lacks. An operand, written `{0}`, `{1}` or `{2}`, comes in brackets unless it is an
/// atom.
///
///   An operator, `true`, `false`, `not`, `Y`, `fst`, `snd`        The operands
///   numeral, pair, if, ifz, recursor       The parts in order. The branches have no brackets
///   case                                   {0} is tested. {1} is the zero branch, {2} the other
///                                          as a function, and {3} a test that {0} is not below 0
///   print                                  {0} the text in quotes, {1} the operand
///   fun, fix, define, define rec, and      {name}, {parameters}, {type}, {result} and {body}
///   parameter                              {name} and {type}
///   let, let pair                          {definition}, or {name} and {value}; and {body}
///   item, result, argument, program        See write_items.cpp
///   nat, bool                              The names of the types, if binders are annotated
///
/// An entry "- on naturals" is preferred to "-" for a program on naturals, and so on.
using Forms = std::map<std::string_view, std::string_view, std::less<>>;

/// Which definitions may be used at several types. ML allows that only of `values`.
enum class Polymorphism : std::uint8_t { none, values, all };

struct Dialect {
  std::string_view name;
  std::string_view extension;
  support::Strategy strategy = support::Strategy::strict;
  Numbers numbers = Numbers::naturals;
  /// A regular expression for the lines of its output that hold values. Empty if all do.
  std::string_view values = {};

  /// The words that are no names, between spaces.
  std::string_view keywords = {};
  /// It is added to every name, which keeps them apart from keywords and helpers.
  std::string_view name_suffix = {};

  Polymorphism polymorphism = Polymorphism::none;
  /// The most bits that a numeral may have, if there is a limit.
  std::optional<std::size_t> numeral_bits = std::nullopt;
  /// Whether `fun` and `let` take several parameters.
  bool joins_parameters = false;
  /// Whether a strict dialect evaluates operands in PCF's order.
  bool is_left_to_right = true;
  /// Every definition sees itself, and results stand after all of them.
  bool has_unordered_definitions = false;
  bool has_one_result = false;

  Forms forms;
  /// The definition that a form needs, which is written only if that form is used.
  Forms helpers = {};

  [[nodiscard]] bool has(std::string_view construct) const { return forms.contains(construct); }
};

Dialect fd4();
Dialect miniml();
Dialect dowek_levy();
Dialect ocaml();
Dialect haskell();

std::span<const Dialect> dialects();
std::vector<std::string> dialect_names();
/// Null if there is none.
const Dialect* find_dialect(std::string_view name);

/// The program, term for term. Throws Rejected at the first construct that the dialect lacks.
std::string write(const pcf::TypedProgram& program, const Dialect& dialect,
                  support::Diagnostics& diagnostics);

} // namespace pcfc::dialect
