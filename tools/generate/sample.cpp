#include "generate/sample.h"

#include "generate/chooser.h"
#include "generate/lrec_generator.h"
#include "generate/pcf_generator.h"
#include "generate/rec_generator.h"

namespace pcfc::tools {
namespace {

/// Indexed by Dialect.
constexpr std::array<unsigned, dialect_names.size()> shares{12, 2, 4, 1, 1};
constexpr std::size_t usual_runs = 6;

frontend::Language language_of(Dialect dialect) {
  if (dialect == Dialect::pcf || dialect == Dialect::system_t)
    return frontend::Language::pcf;
  return dialect == Dialect::lrec ? frontend::Language::lrec : frontend::Language::rec;
}

Generated generate_program(Dialect dialect, Chooser& chooser) {
  if (dialect == Dialect::lrec)
    return generate_lrec(chooser);
  if (language_of(dialect) == frontend::Language::rec)
    return generate_rec(chooser);
  return PcfGenerator(chooser, dialect == Dialect::system_t).program();
}

} // namespace

frontend::Options Sample::options() const {
  return {.language = language_of(dialect),
          .strategy =
              dialect == Dialect::rec_by_value ? support::Strategy::value : support::Strategy::name,
          .total = dialect == Dialect::system_t};
}

std::vector<std::string> Sample::flags() const {
  if (dialect == Dialect::system_t)
    return {"--total"};
  if (dialect == Dialect::rec_by_value)
    return {"--strategy=value"};
  return {};
}

std::string Sample::extension() const {
  return "." +
         std::string(frontend::language_names.at(static_cast<std::size_t>(language_of(dialect))));
}

Sample generate_sample(std::uint64_t seed, std::uint64_t index,
                       const std::vector<Dialect>& dialects) {
  Chooser chooser(seed, index);
  std::vector<unsigned> weights;
  weights.reserve(dialects.size());
  for (const Dialect dialect : dialects)
    weights.push_back(shares.at(static_cast<std::size_t>(dialect)));

  Sample sample{.dialect = dialects[chooser.weighted(weights)]};
  const Generated program = generate_program(sample.dialect, chooser);
  sample.text = program.text;
  sample.runs.resize(usual_runs + program.extra_runs);
  for (std::size_t run = 0; run < sample.runs.size(); ++run)
    for (const Parameter parameter : program.parameters)
      sample.runs[run].push_back(chooser.argument(parameter, run));

  const std::string_view language =
      frontend::language_names.at(static_cast<std::size_t>(language_of(sample.dialect)));
  for (const auto& [construct, count] : chooser.constructs())
    sample.constructs[std::string(language) + "/" + construct] = count;
  return sample;
}

} // namespace pcfc::tools
