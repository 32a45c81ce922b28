// Holds the optimiser to its promise that no pass makes a program worse. It counts work, and needs
// no clock.
#include "fuzz/examine.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <array>

namespace pcfc::tools {
namespace {

/// One more factor of the size makes a cost 8 times worse, which stands clear of constant factors.
constexpr std::array<const char*, 2> sizes{"1500", "12000"};
constexpr double most_growth = 2.5;

constexpr Budget for_baseline{.fuel = 0, .seconds = 0.5, .stack = "8M"};
constexpr Budget for_optimised{.fuel = 0, .seconds = 3, .stack = "8M"};

struct Measure {
  std::string_view name;
  /// The lines of PCF_STATS that it adds up.
  std::string_view figures;
  /// So much is free, since a ratio of small counts means nothing.
  double allowance;
};

constexpr std::array measures{Measure{"work", "calls allocated limbs", 200},
                              Measure{"heap", "heap", 64 * 1024},
                              Measure{"stack", "stack", 32 * 1024}};

double amount(const Measure& measure, const Outcome& outcome) {
  double total = measure.allowance;
  for (const llvm::StringRef line : llvm::split(outcome.errors, '\n')) {
    const auto [name, digits] = line.split(": ");
    if (std::uint64_t count = 0; llvm::is_contained(llvm::split(measure.figures, ' '), name) &&
                                 llvm::to_integer(digits, count))
      total += static_cast<double>(count);
  }
  return total;
}

} // namespace

std::optional<Finding> compare_growth(Runner& baseline, Runner& optimised, Tally& endings) {
  std::string details;
  std::array<double, measures.size()> earlier{};
  for (const char* const size : sizes) {
    const Outcome plain = baseline.run({size}, for_baseline);
    if (!plain.succeeded()) {
      ++endings["were too costly at -O0 to be compared"];
      return std::nullopt;
    }
    const Outcome quick = optimised.run({size}, for_optimised);
    details += fmt::format("-O0 on {0}:\n{1}{2}-O2 on {0}:\n{3}{4}", size, plain.output,
                           plain.errors, quick.output, quick.errors);
    if (!quick.succeeded())
      return Finding{"no result at a larger size", details + quick.describe()};
    if (quick.output != plain.output || !quick.errors.ends_with("live: 0\n"))
      return Finding{"wrong result or leak at a larger size", details};
    for (auto [measure, before] : llvm::zip(measures, earlier)) {
      const double ratio = amount(measure, quick) / amount(measure, plain);
      if (size != sizes.front() && ratio > most_growth * std::max(before, 1.0))
        return Finding{fmt::format("{} grows faster than at -O0", measure.name), details};
      before = ratio;
    }
  }
  ++endings["were compared in cost"];
  return std::nullopt;
}

} // namespace pcfc::tools
