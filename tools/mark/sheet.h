// A marking sheet. docs/marking.md has the format.
#pragma once

#include "support/diagnostic.h"
#include "support/source.h"
#include "support/stepper.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pcfc::tools {

/// A text of the sheet, with its place there.
struct Placed {
  std::string text;
  support::Span place = {};
};

struct Test {
  Placed term;
  /// What it prints, or "⊥".
  std::string expected;
};

struct Exercise {
  enum class Arguments : std::uint8_t { defined, all, none };

  Placed name;
  double points = 1;
  std::optional<Placed> type;
  /// Each is in the standard spelling.
  std::vector<std::string> forbidden;
  std::optional<std::vector<std::string>> allowed;
  std::vector<std::string> given;
  bool is_total = false;
  std::vector<Test> tests;
  bool is_all_or_nothing = false;
  /// On which the answer is compared with the model.
  Arguments compared = Arguments::defined;
  std::optional<std::uint64_t> largest_number;
};

struct Sheet {
  /// Each is empty if the sheet has none, and then has no name.
  support::SourceFile prelude{"", ""};
  support::SourceFile model{"", ""};
  support::Strategy strategy = support::Strategy::need;
  bool has_integers = false;
  std::uint64_t fuel = 500'000;
  std::uint64_t most_bits = 10'000;
  std::vector<Exercise> exercises;

  [[nodiscard]] bool has_model() const { return !model.name().empty(); }
};

/// Also loads the prelude and the model, and shows any errors in those. Throws Rejected.
Sheet read_sheet(const support::SourceFile& file, support::Diagnostics& diagnostics);

} // namespace pcfc::tools
