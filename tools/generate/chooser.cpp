#include "generate/chooser.h"

#include "support/natural.h"

#include <llvm/ADT/SmallVector.h>

#include <numeric>

namespace pcfc::tools {

std::string fill(std::string_view pattern, llvm::ArrayRef<std::string> parts) {
  std::string text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (pattern[at] == '$')
      text += parts[static_cast<std::size_t>(pattern[++at] - '1')];
    else
      text += pattern[at];
  }
  return text;
}

Chooser::Chooser(std::uint64_t seed, std::uint64_t index) {
  std::seed_seq halves{seed, seed >> 32, index, index >> 32};
  engine_.seed(halves);
}

std::size_t Chooser::weighted(llvm::ArrayRef<unsigned> weights) {
  unsigned ticket = below(std::accumulate(weights.begin(), weights.end(), 0U));
  std::size_t index = 0;
  while (ticket >= weights[index])
    ticket -= weights[index++];
  return index;
}

std::string Chooser::one_of(llvm::ArrayRef<std::string_view> texts) {
  return std::string(texts[below(texts.size())]);
}

std::string Chooser::produce(std::initializer_list<Production> productions) {
  constexpr std::array<unsigned, 6> favours{1, 8, 8, 8, 8, 24};
  llvm::SmallVector<unsigned, 32> weights;
  for (const Production& production : productions) {
    const auto [entry, is_new] = favour_.try_emplace(production.name);
    if (is_new) {
      entry->second = favours.at(below(favours.size()));
    }
    if (production.weight > 0)
      note(production.name, false);
    weights.push_back(production.weight * entry->second);
  }
  const Production& chosen = productions.begin()[weighted(weights)];
  note(chosen.name);
  return chosen.write();
}

void Chooser::note(std::string_view construct, bool used) {
  constructs_[std::string(construct)] += used ? 1 : 0;
}

std::string Chooser::fresh(std::string_view stem) {
  return std::string(stem) + std::to_string(++names_);
}

std::string Chooser::word_edge() {
  // Most are just small enough for a word, so that the next operation is the one to overflow.
  constexpr auto powers =
      std::to_array<unsigned>({21, 31, 32, 32, 61, 62, 62, 63, 63, 63, 63, 63, 63, 64, 128});
  const support::Natural power = support::Natural(1) << powers.at(below(powers.size()));
  // 3037000499 is the last number whose square is below 2^63.
  const support::Natural centre = percent(8) ? support::Natural(3037000500) : power;
  constexpr std::array<int, 9> offsets{-7, -3, -2, -1, -1, -1, 0, 0, 1};
  return support::Natural(centre + offsets.at(below(offsets.size()))).get_str();
}

std::string Chooser::below_word_edge() {
  const unsigned bits = percent(75) ? between(60, 63) : between(30, 34);
  return std::to_string((engine_() | std::uint64_t{1} << 63) >> (64 - bits));
}

std::string Chooser::argument(Parameter parameter, std::size_t run) {
  if (parameter == Parameter::run_number)
    return std::to_string(run);
  if (parameter == Parameter::count)
    return numeral(0, 5);
  if (parameter == Parameter::boolean)
    return one_of({"true", "false"});
  // Runs take turns at small arguments, at the edges, and at sizes just short of them.
  std::string size = numeral(0, percent(70) ? 4 : 100);
  if (percent(run % 3 == 0 ? 15 : 80))
    size = run % 3 == 1 ? word_edge() : below_word_edge();
  return parameter == Parameter::integer && size != "0" && percent(50) ? "-" + size : size;
}

} // namespace pcfc::tools
