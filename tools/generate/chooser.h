// The random choices that the generators share.
//
// C++ evaluates a call's arguments in any order, but a braced list from left to right. The
// generators make several choices in one expression only in such a list, to be reproducible.
#pragma once

#include "generate/sample.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstdint>
#include <initializer_list>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::tools {

/// What a program's argument may be. A count is small enough to drive a loop.
enum class Parameter : std::uint8_t { count, natural, integer, boolean, run_number };

struct Generated {
  std::string text;
  std::vector<Parameter> parameters;
  /// The runs that it needs beyond the usual ones.
  unsigned extra_runs = 0;
};

/// One way to write a piece of a program. A weight of 0 rules it out.
struct Production {
  std::string_view name;
  unsigned weight;
  llvm::function_ref<std::string()> write;
};

/// `weight` if the production applies, else 0.
constexpr unsigned when(bool applies, unsigned weight) {
  return applies ? weight : 0;
}

/// Puts the parts in place of $1 to $9.
std::string fill(std::string_view pattern, llvm::ArrayRef<std::string> parts);

class Chooser {
public:
  Chooser(std::uint64_t seed, std::uint64_t index);

  unsigned below(std::size_t bound) { return static_cast<unsigned>(engine_() % bound); }
  unsigned between(unsigned low, unsigned high) { return low + below(high - low + 1); }
  bool percent(unsigned chance) { return below(100) < chance; }
  /// An index, with odds in proportion to its weight.
  std::size_t weighted(llvm::ArrayRef<unsigned> weights);
  std::string one_of(llvm::ArrayRef<std::string_view> texts);

  /// Each program favours some productions and shuns others, which finds more than an even mix.
  std::string produce(std::initializer_list<Production> productions);
  /// Counts a construct that was chosen in some other way.
  void note(std::string_view construct, bool used = true);
  [[nodiscard]] const Tally& constructs() const { return constructs_; }

  std::string fresh(std::string_view stem);
  std::string numeral(unsigned low, unsigned high) { return std::to_string(between(low, high)); }
  /// A number at or next to a power of two where some representation changes.
  std::string word_edge();
  std::string argument(Parameter parameter, std::size_t run);

private:
  /// With such a number few operations overflow, so one that misses it is not covered by another.
  std::string below_word_edge();

  std::mt19937_64 engine_;
  Tally constructs_;
  std::map<std::string_view, unsigned> favour_;
  unsigned names_ = 0;
};

} // namespace pcfc::tools
