// Looks for a context that tells two terms apart, by running both on the reference engines.
// docs/compare.md says what each verdict proves.
#pragma once

#include "frontend/compilation.h"
#include "pcf/inference/infer.h"

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pcfc::compare {

constexpr std::uint64_t usual_fuel = 20'000;
constexpr std::uint64_t usual_bits = 10'000;

struct Options {
  /// No argument has ⊥ in it.
  bool defined = false;
  /// The right may have a value where the left has none.
  bool below = false;
  /// For L_rec: a number may be S of an unknown, and a result is read one S at a time.
  bool partial = false;
  /// With it, every number up to this size is tried, and no other but the `further_numbers`.
  std::optional<std::uint64_t> largest_number = std::nullopt;
  std::vector<support::Integer> further_numbers = {};
  /// Without it, the search also ends once its runs have used the left's fuel many times over.
  std::optional<std::uint64_t> runs = std::nullopt;
  /// For each run of the left side, and of the right.
  std::array<std::uint64_t, 2> fuel = {usual_fuel, usual_fuel};
  std::uint64_t most_bits = usual_bits;
  /// With it, the left side is a model. A context in which a side runs out of fuel is left out,
  /// unless the model has a value there in fewer steps than this. That ends the search, `unsure`.
  std::optional<std::uint64_t> model_steps = std::nullopt;
};

enum class Verdict : std::uint8_t { differ, unsure, equivalent, none };

/// What one side does in one context.
struct Outcome {
  enum class Ending : std::uint8_t { value, no_value, out_of_fuel, out_of_bits, needs_unknown };

  Ending ending = Ending::value;
  std::string value = {};
  /// What it has printed.
  std::string lines = {};
  std::uint64_t steps = 0;
  /// The node of the context that it needs.
  std::uint32_t unknown = 0;

  /// Whether the run was cut short, so that it may yet have a value.
  [[nodiscard]] bool is_stopped() const {
    return ending == Ending::out_of_fuel || ending == Ending::out_of_bits;
  }
};

struct Witness {
  /// A closed function, in PCF, or with Options::partial in L_rec.
  std::string context;
  /// The context around each side, in that side's language.
  std::array<std::string, 2> terms;
  std::array<Outcome, 2> outcomes;
};

struct Comparison {
  Verdict verdict = Verdict::none;
  /// How many contexts were tried, and the size of the largest.
  std::uint64_t runs = 0;
  unsigned size = 0;
  /// For `differ` and `unsure`.
  std::optional<Witness> witness = std::nullopt;
  support::Strategy strategy = support::Strategy::need;
  /// The options did not ask for that strategy, or for integers, but a side did.
  bool has_adopted_strategy = false;
  bool has_adopted_integers = false;
  bool is_below = false;
};

/// Compares the last results of two programs. If one is strict or on integers, so is the other.
/// Throws Rejected, with the reasons in the compilations, or a Failure.
Comparison compare(frontend::Compilation& left, frontend::Compilation& right,
                   const Options& options);

/// The same for programs that have been read. Both terms are shown as `name`.
Comparison compare(pcf::TypedProgram left, pcf::TypedProgram right, support::Strategy strategy,
                   const std::string& name, const Options& options);

/// As in "is 3" and "has no value".
std::string describe(const Outcome& outcome);
/// For people. If the sides lie in two files, `files` has their names.
std::string render(const Comparison& comparison, const std::array<std::string, 2>& files = {});
/// One line.
std::string render_json(const Comparison& comparison);

} // namespace pcfc::compare
