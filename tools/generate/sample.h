// Random programs that are well typed by construction, and mostly terminate.
#pragma once

#include "frontend/options.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::tools {

/// A language, with the options and the style of its programs. `--languages` chooses among them.
enum class SampleKind : std::uint8_t {
  pcf,
  system_t,
  lrec,
  rec_by_name,
  rec_by_value,
  pcf_by_value,
  integers,
  strict,
  strict_integers,
  /// A closed term of L_rec that holds a function. It is compared, and not run.
  functions,
  cost,
  cost_lrec,
};

/// Indexed by SampleKind.
constexpr auto sample_kind_names = std::to_array<std::string_view>(
    {"pcf", "system-t", "lrec", "rec-name", "rec-value", "pcf-value", "integers", "strict",
     "strict-integers", "functions", "cost", "cost-lrec"});

/// What pcfc must be told about a program. Where there is a strategy, it is part of the meaning.
frontend::Options options_of(SampleKind kind);

/// How often each of some named things happened. One that could have, and did not, has a 0.
using Tally = std::map<std::string, std::size_t, std::less<>>;

using Arguments = std::vector<std::string>;

struct Sample {
  SampleKind kind = SampleKind::pcf;
  std::string text = {};
  /// The program takes arguments, so that folding constants cannot hide the back end.
  std::vector<Arguments> runs = {};
  Tally constructs = {};

  /// Whether its one argument is a size, with which its cost grows.
  [[nodiscard]] bool has_size() const { return kind >= SampleKind::cost; }
  [[nodiscard]] frontend::Options options() const { return options_of(kind); }
  /// The same, for a command line.
  [[nodiscard]] std::vector<std::string> flags() const;
  [[nodiscard]] std::string extension() const;
};

/// The same seed and index give the same sample on any machine. It is in one of `kinds`.
Sample generate_sample(std::uint64_t seed, std::uint64_t index,
                       const std::vector<SampleKind>& kinds);

} // namespace pcfc::tools
