#include "generate/sample.h"

#include "generate/chooser.h"
#include "generate/generators.h"
#include "generate/pcf_generator.h"

#include <llvm/Support/ErrorHandling.h>

namespace pcfc::tools {
namespace {

using frontend::Language;
using support::Strategy;

/// Indexed by SampleKind.
constexpr std::array<unsigned, sample_kind_names.size()> shares{12, 2, 5, 1, 1, 1,
                                                                2,  4, 1, 4, 3, 1};
constexpr std::size_t usual_runs = 6;

Generated generate_program(const Sample& sample, Chooser& chooser) {
  const frontend::Options options = sample.options();
  if (sample.has_size())
    return (options.language == Language::lrec ? generate_costly_lrec
                                               : generate_costly_pcf)(chooser);
  if (options.language == Language::lrec)
    return (sample.kind == SampleKind::functions ? generate_lrec_function : generate_lrec)(chooser);
  if (options.language == Language::rec)
    return generate_rec(chooser);
  return PcfGenerator(chooser, options).program();
}

std::string language_name(SampleKind kind) {
  return std::string(frontend::name_of(options_of(kind).language.value_or(Language::pcf)));
}

} // namespace

frontend::Options options_of(SampleKind kind) {
  switch (kind) {
  case SampleKind::pcf:
  case SampleKind::cost: return {.language = Language::pcf};
  case SampleKind::system_t: return {.language = Language::pcf, .total = true};
  case SampleKind::lrec:
  case SampleKind::functions:
  case SampleKind::cost_lrec: return {.language = Language::lrec};
  case SampleKind::rec_by_name: return {.language = Language::rec, .strategy = Strategy::name};
  case SampleKind::rec_by_value: return {.language = Language::rec, .strategy = Strategy::value};
  case SampleKind::pcf_by_value: return {.language = Language::pcf, .strategy = Strategy::value};
  case SampleKind::integers: return {.language = Language::pcf, .integers = true};
  case SampleKind::strict: return {.language = Language::pcf, .strategy = Strategy::strict};
  case SampleKind::strict_integers:
    return {.language = Language::pcf, .strategy = Strategy::strict, .integers = true};
  }
  llvm_unreachable("a kind of sample with no options");
}

std::vector<std::string> Sample::flags() const {
  const frontend::Options given = options();
  std::vector<std::string> flags;
  if (given.total)
    flags.emplace_back("--total");
  if (given.strategy && *given.strategy != Strategy::name)
    flags.push_back("--strategy=" + std::string(frontend::name_of(*given.strategy)));
  if (given.integers)
    flags.emplace_back("--integers");
  return flags;
}

std::string Sample::extension() const {
  return "." + language_name(kind);
}

Sample generate_sample(std::uint64_t seed, std::uint64_t index,
                       const std::vector<SampleKind>& kinds) {
  Chooser chooser(seed, index);
  std::vector<unsigned> weights;
  weights.reserve(kinds.size());
  for (const SampleKind kind : kinds)
    weights.push_back(shares.at(static_cast<std::size_t>(kind)));

  Sample sample{.kind = kinds[chooser.weighted(weights)]};
  const Generated program = generate_program(sample, chooser);
  sample.text = program.text;
  sample.runs.resize(usual_runs + program.extra_runs);
  for (std::size_t run = 0; run < sample.runs.size(); ++run)
    for (const Parameter parameter : program.parameters)
      sample.runs[run].push_back(chooser.argument(parameter, run));

  for (const auto& [construct, count] : chooser.constructs())
    sample.constructs[language_name(sample.kind) + "/" + construct] = count;
  return sample;
}

} // namespace pcfc::tools
