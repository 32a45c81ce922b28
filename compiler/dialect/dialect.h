// The languages that other compilers read. Each is a TOML file that says how it spells PCF's
// constructs. docs/dialects.md describes the format.
#pragma once

#include "pcf/inference/infer.h"
#include "support/diagnostic.h"
#include "support/source.h"
#include "support/stepper.h"

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::dialect {

enum class Numbers : std::uint8_t {
  naturals,
  integers,
  either,
  /// Its compilers differ below 0, so a program must stay above.
  never_negative,
};

/// Which definitions may be used at several types. ML allows that only of `values`.
enum class Polymorphism : std::uint8_t { none, values, all };

/// What a program may show. With `one_number` it is definitions, and then one result.
enum class Results : std::uint8_t { numbers, one_number, any };

/// Where a name may be bound again. With `locally`, the top level binds each name once.
enum class Redeclaration : std::uint8_t { anywhere, locally, never };

/// A name is the prefix, a lower-case letter, more letters or digits, and the suffix.
struct NameRules {
  bool has_digits = true;
  std::string prefix;
  std::string suffix;
  /// The file's keywords, and every word of its forms.
  std::set<std::string, std::less<>> reserved;
  Redeclaration redeclaration = Redeclaration::anywhere;
  /// Whether a recursive function's first parameter may have the function's name.
  bool parameter_may_hide_function = true;
};

/// From a construct (see constructs.cpp) to its text. The dialect lacks those that have no entry.
using Forms = std::map<std::string, std::string, std::less<>>;

struct Dialect {
  std::string name;
  std::string extension;
  /// A regular expression for the lines of output that hold values. Empty if all do.
  std::string extract;

  support::Strategy strategy = support::Strategy::strict;
  /// Whether a strict dialect evaluates operands in PCF's order.
  bool is_left_to_right = true;
  Numbers numbers = Numbers::naturals;
  bool may_divide_by_zero = true;
  /// The most bits that a numeral may have, if there is a limit.
  std::optional<std::size_t> numeral_bits;
  Polymorphism polymorphism = Polymorphism::none;
  Results results = Results::numbers;
  /// Whether `fun` and `let` take several parameters.
  bool joins_parameters = false;
  /// Every definition sees itself, and results stand after all of them.
  bool has_unordered_definitions = false;

  NameRules names;
  /// Each is a format of fmt.
  Forms forms;
  /// The definition that a form needs, which is written only if that form is used.
  Forms helpers;

  [[nodiscard]] bool has(std::string_view construct) const { return forms.contains(construct); }
};

std::vector<std::string> builtin_names();
std::optional<support::SourceFile> builtin_file(std::string_view name);

/// The dialect is named after the file. Reports each mistake, and then throws Rejected.
Dialect read(const support::SourceFile& file, support::Diagnostics& diagnostics);

/// The program, term for term. Throws Rejected at the first construct that the dialect lacks.
std::string write(const pcf::TypedProgram& program, const Dialect& dialect,
                  support::Diagnostics& diagnostics);

} // namespace pcfc::dialect
