// What `pcfc explain` finds out, before it is given a format. Terms and types are source text.
#pragma once

#include "frontend/options.h"
#include "support/source.h"
#include "support/stepper.h"

#include <array>
#include <cstdint>
#include <list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace pcfc::explain {

enum class Kind : std::uint8_t { steps, value, types, calls, cost };
constexpr auto kind_names =
    std::to_array<std::string_view>({"steps", "value", "types", "calls", "cost"});

/// One term of a reduction sequence. The last has no redex.
struct Step {
  support::ShownTerm term;
  /// The rule that has led here, and what it has printed. The first term has neither.
  std::string rule;
  std::string output;
};
using Sequence = std::vector<Step>;

struct Assumption {
  std::string name;
  std::string type;
  /// The unknowns of the type that are quantified, such as `'a`.
  std::vector<std::string> generic = {};
};

/// A judgement and its premises, or a call and the calls that it makes.
struct Tree {
  /// For a call, the function's name. The root of a tree of calls has only its outcome.
  std::string rule = {};
  std::string term = {};
  /// The value or the type. A value that was not reached is ⊥.
  std::optional<std::string> outcome = std::nullopt;
  /// Of a typing. `generic` has the quantified unknowns of the outcome.
  std::vector<Assumption> context = {};
  std::vector<std::string> generic = {};
  /// Of a call.
  std::vector<std::string> arguments = {};
  /// What the rule has printed.
  std::string output = {};
  /// A list, so that a premise stays where it is while the tree grows.
  std::list<Tree> premises = {};
};

/// A `copy` or an `erase`, and how often it ran.
struct Site {
  std::string_view kind;
  std::string variable;
  /// Empty if the program is one file.
  std::string file;
  support::Position position;
  std::uint64_t count = 0;
};

struct Cost {
  using Counts = std::map<std::string, std::uint64_t, std::less<>>;

  std::uint64_t steps = 0;
  Counts rules;
  /// `-` stands for the result's own term.
  Counts definitions;
  std::vector<Site> sites;
};

/// Of one result, or for `types` one definition.
struct Explanation {
  std::variant<Sequence, Tree, Cost> body;
  /// Why the run was cut short, and in a second line perhaps where. Empty if it has finished.
  std::string stop = {};
  /// What a definition defines.
  std::string name = {};
};

struct Report {
  Kind kind = Kind::steps;
  frontend::Language language = frontend::Language::pcf;
  std::vector<Explanation> explanations;
};

} // namespace pcfc::explain
