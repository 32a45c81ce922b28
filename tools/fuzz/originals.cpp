#include "fuzz/originals.h"

#include "fuzz/examine.h"
#include "support/failure.h"
#include "support/spelling.h"
#include "system/system.h"
#include "test/discover.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <iostream>

namespace pcfc::tools {
namespace {

using frontend::Language;

constexpr std::size_t most_named = 3;

/// Indexed by Obstacle. Each follows a count.
constexpr auto obstacle_phrases = std::to_array<std::string_view>(
    {"that pcfc rejects", "whose `args` do not fit",
     "in a language or an order that is left out (see --languages)", "that the dialect cannot say",
     "that the reference cannot finish in 60,000 steps", "whose terms are all evaluated"});
static_assert(reference_fuel == 60'000);

/// The kind that a test's language and flags call for, if there is one.
std::optional<SampleKind> kind_of(const TestCase& test) {
  const std::string strategy = test.flag("--strategy").value_or("");
  const bool has_integers = test.flag("--integers").has_value();
  if (test.language() == Language::lrec)
    return SampleKind::lrec;
  if (test.language() == Language::rec)
    return strategy == "value" ? SampleKind::rec_by_value : SampleKind::rec_by_name;
  if (test.language() != Language::pcf || (strategy == "value" && has_integers))
    return std::nullopt;
  if (strategy == "strict")
    return has_integers ? SampleKind::strict_integers : SampleKind::strict;
  if (strategy == "value")
    return SampleKind::pcf_by_value;
  if (has_integers)
    return SampleKind::integers;
  return test.flag("--total") ? SampleKind::system_t : SampleKind::pcf;
}

/// It has no run unless the test gives arguments.
Sample sample_of(const TestCase& test, SampleKind kind) {
  Sample sample{.kind = kind, .text = with_directives(system::load_source(test.path()).text(), {})};
  for (const Run& run : test.directives().runs)
    if (!run.arguments.empty() && !run.diverges)
      sample.runs.push_back(run.arguments);
  return sample;
}

bool is_program(const std::string& path) {
  return language_by_extension(path).has_value();
}

std::vector<std::string> discover(const std::vector<std::string>& paths,
                                  IsTest is_test = is_program) {
  return discover_tests(paths, "", is_test, "a file in a dialect's own language needs --dialect");
}

} // namespace

bool has_pcf(const std::vector<std::string>& paths) {
  return llvm::any_of(discover(paths), [](const std::string& path) {
    return language_by_extension(path).value_or(Language::pcf) == Language::pcf;
  });
}

Originals::Originals(const Request& request, const std::vector<SampleKind>& kinds)
    : request_(request) {
  survey(discover(request.from), [&](const TestCase& test) -> Variant {
    if (const std::optional<std::string> strategy = test.flag("--strategy");
        strategy && !llvm::is_contained(frontend::strategy_names, *strategy))
      return Obstacle::rejected;
    const std::optional<SampleKind> kind = kind_of(test);
    if (!kind || !llvm::is_contained(kinds, *kind))
      return Obstacle::other_language;
    return sample_of(test, *kind);
  });
}

Originals::Originals(const Request& request, SampleKind kind, const std::string& extension,
                     DialectTest can_say)
    : request_(request), dialect_can_say_(can_say) {
  const auto is_test = [&](const std::string& path) {
    return path.ends_with(extension) || is_program(path);
  };
  survey(discover(request.from, is_test), [&](const TestCase& test) -> Variant {
    if (test.language() != Language::pcf || (test.flag("--integers") && !options_of(kind).integers))
      return Obstacle::outside_dialect;
    return sample_of(test, kind);
  });
}

void Originals::survey(const std::vector<std::string>& paths,
                       llvm::function_ref<Variant(const TestCase&)> read) {
  files_.resize(paths.size());
  run_jobs(paths.size(), request_.jobs, [&](std::uint64_t index) {
    File& file = files_[index];
    file.path = paths[index];
    try {
      file.first_variant = read(TestCase(file.path, ""));
    } catch (const support::Failure&) {
      return true;
    }
    if (const Sample* const original = std::get_if<Sample>(&file.first_variant)) {
      file.original = *original;
      file.first_variant = vary(file.original, {request_.seed, index}, dialect_can_say_);
    }
    return true;
  });

  std::array<std::vector<std::string>, obstacle_phrases.size()> skipped;
  for (const File& file : files_)
    if (const auto* const obstacle = std::get_if<Obstacle>(&file.first_variant))
      skipped.at(static_cast<std::size_t>(*obstacle)).push_back(file.path);
  std::erase_if(files_, [](const File& file) {
    return std::holds_alternative<Obstacle>(file.first_variant);
  });
  std::cerr << fmt::format("Varying {} of {}\n", files_.size(),
                           support::counted(paths.size(), "file"));
  for (const auto [names, phrase] : llvm::zip(skipped, obstacle_phrases))
    if (!names.empty())
      std::cerr << fmt::format("Skipped {} {}: {}{}\n", names.size(), phrase,
                               fmt::join(llvm::ArrayRef(names).take_front(most_named), ", "),
                               names.size() > most_named ? ", …" : "");
  if (files_.empty())
    throw support::Failure(support::ExitStatus::rejected, "no file has a variant");
}

Sample Originals::variant(std::uint64_t index) const {
  const File& file = files_[index % files_.size()];
  const Variant variant = vary(file.original, {request_.seed, index}, dialect_can_say_);
  return std::get<Sample>(std::holds_alternative<Sample>(variant) ? variant : file.first_variant);
}

} // namespace pcfc::tools
