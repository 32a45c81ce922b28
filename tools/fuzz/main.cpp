// pcf-fuzz: generates programs, and compares every way to run them.

#include "frontend/load_dialect.h"
#include "fuzz/campaign.h"
#include "fuzz/explanations.h"
#include "fuzz/originals.h"
#include "fuzz/save.h"
#include "harness/files.h"
#include "harness/tool.h"
#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::tools {
namespace {

using support::ExitStatus;

void declare_options(Tool& tool, Request& request) {
  tool.number({"--seed", "N", "The same seed gives the same programs"}, request.seed, 0);
  tool.number({"--count", "N", "Programs to try (default: 100, or no limit with --seconds)"},
              request.count);
  tool.seconds({"--seconds", "N", "Start no program after this long"}, request.seconds);
  tool.number({"--first", "N", "The number of the first program"}, request.first, 0);
  tool.choices({"--languages", "LIST", "What to generate"}, std::vector(request.languages),
               request.languages);
  tool.option({"--from", "PATH", "Generate nothing, but vary the tests in these files and folders"},
              request.from);
  request.foreign.declare(tool);
  tool.option({"--transform", "'COMMAND {input}'", "Test a pass that prints L_rec for L_rec"},
              request.transform);
  tool.choices({"--format", "NAME", "With --transform, what the pass reads and prints"},
               {"text", "json"}, request.format);
  tool.flag("--defined", "With --transform, no caller passes ⊥", request.defined);
  tool.flag("--partial", "With --transform, the pass must also keep numbers such as S ⊥",
            request.partial);
  tool.option({"--dialect", "NAME", "Write only in " + frontend::dialect_choices()},
              request.dialect);
  tool.number({"--max-number", "N", "With --dialect, the largest number that a program may reach"},
              request.largest_number);
  tool.option({"--save-suite", "FOLDER", "With --dialect, write the programs and their outputs"},
              request.suite);
  tool.seconds({"--timeout", "SECONDS", "Processor time for each command, and each compiled run"},
               request.timeout);
  tool.flag("--all-ways", "Run each program in every way, where the rarer ones would take turns",
            request.all_ways);
  tool.flag("--keep-going", "Go on after a disagreement, and report like ones once",
            request.keep_going);
  tool.option({"-o,--output", "FOLDER", "Where findings are saved (default: fuzz-findings)"},
              request.folder);
  tool.seconds({"--reduce-seconds", "N", "The longest that one finding is reduced"},
               request.reduce_seconds);
  tool.number({"-j,--jobs", "N", "Programs to try at once"}, request.jobs);
  tool.flag("--explain", "Check what `pcfc explain` shows, and compile nothing", request.explain);
  tool.flag("--print", "Print the programs, and run nothing", request.print_only);
}

std::vector<SampleKind> kinds_for(const Request& request) {
  std::vector<SampleKind> kinds;
  for (const auto [index, name] : llvm::enumerate(sample_kind_names))
    if (llvm::is_contained(request.languages, name))
      kinds.push_back(static_cast<SampleKind>(index));
  // Another compiler is taken to be one of lazy PCF, unless the languages are chosen, or no file to
  // vary is in PCF.
  const bool are_chosen = kinds.size() < sample_kind_names.size();
  if (!are_chosen && !request.transform.empty() && request.from.empty())
    return {SampleKind::pcf, SampleKind::lrec, SampleKind::functions};
  if (!are_chosen && !(request.foreign.compiler.empty() && request.foreign.run.empty()) &&
      (request.from.empty() || has_pcf(request.from)))
    return {SampleKind::pcf, SampleKind::system_t};
  return kinds;
}

/// The user's command, if there is one.
std::optional<Foreign> command_of(const Request& request) {
  const auto misuse = [](const char* message) {
    return support::Failure(ExitStatus::usage, message);
  };
  std::optional<Foreign> compiler = Foreign::from(request.foreign);
  if (request.transform.empty()) {
    if (request.defined || request.partial || !request.format.empty())
      throw misuse("--format, --defined and --partial need --transform");
    return compiler;
  }
  if (compiler || request.explain)
    throw misuse("--transform does not go with --compiler, --run or --explain");
  if (!llvm::StringRef(request.transform).contains("{input}"))
    throw misuse("--transform lacks {input}\nhelp: write it like 'python3 pass.py {input}'");
  return Foreign::from({.run = request.transform});
}

/// For the languages that pcfc itself reads.
class OwnCampaign {
public:
  explicit OwnCampaign(const Request& request)
      : request_(request), kinds_(kinds_for(request)), foreign_(command_of(request)),
        campaign_(request) {}

  int run() {
    const Request usual;
    if (!request_.suite.empty() || request_.largest_number != usual.largest_number)
      throw support::Failure(ExitStatus::usage, "--save-suite and --max-number need --dialect");
    if (!request_.from.empty())
      campaign_.raise_usual_count(originals_.emplace(request_, kinds_).size());
    if (request_.explain && !request_.print_only)
      return fuzz_explanations(request_, [&](std::uint64_t index) { return sample_at(index); });
    if (!request_.print_only)
      return campaign_.test_each_program([&](std::uint64_t index) { test(index); });
    campaign_.for_each_program(1, [&](std::uint64_t index) { return show(index); });
    return 0;
  }

private:
  [[nodiscard]] Sample sample_at(std::uint64_t index) const {
    return originals_ ? originals_->variant(index) : generate_sample(request_.seed, index, kinds_);
  }

  [[nodiscard]] bool show(std::uint64_t index) const {
    const Sample sample = sample_at(index);
    std::string text = fmt::format("-- {}{}{}\n", stem(index), sample.extension(), origin(index));
    if (!sample.flags().empty())
      text += fmt::format("-- flags: {}\n", llvm::join(sample.flags(), " "));
    for (const Arguments& arguments : sample.runs)
      text += fmt::format("-- args: {}\n", llvm::join(arguments, " "));
    print(text + sample.text + "\n");
    return true;
  }

  [[nodiscard]] std::vector<Way> ways_for(const Sample& sample, std::uint64_t index) const {
    std::vector<Way> ways;
    if (!request_.transform.empty())
      ways = {{.kind = Way::Kind::compared,
               .foreign = &foreign_.value(),
               .is_json = llvm::is_contained(request_.format, "json"),
               .is_defined = request_.defined,
               .is_partial = request_.partial}};
    else if (sample.kind == SampleKind::functions)
      ways = {{.kind = Way::Kind::compared, .is_defined = true}};
    else if (foreign_)
      ways = {{.kind = Way::Kind::foreign, .foreign = &*foreign_}};
    else
      ways = ways_to_compare(sample.kind, index, request_.all_ways);
    if (request_.timeout > 0)
      for (Way& way : ways)
        way.seconds = request_.timeout;
    return ways;
  }

  /// A generated program that agrees is followed by a variant of it.
  void test(std::uint64_t index) {
    const Sample sample = sample_at(index);
    Examination examination{ways_for(sample, index)};
    const Report report = examine(sample, examination);
    campaign_.record([&](Summary& summary) { summary.add(sample, examination.ways, report); });
    if (report.finding)
      return follow_up(index, sample, report, examination);
    if (originals_ || sample.has_size() || examination.ways.front().kind == Way::Kind::compared)
      return;

    const Variant variant = vary(sample, {request_.seed, index});
    if (const Sample* const varied = std::get_if<Sample>(&variant)) {
      // Only an optimiser looks at a term that is not evaluated.
      std::erase_if(examination.ways, [](const Way& way) { return !way.may_optimise(); });
      const Report second = examine(*varied, examination);
      campaign_.record([&](Summary& summary) { summary.add_variant(second.finding.has_value()); });
      if (second.finding)
        follow_up(index, *varied, second, examination);
    }
  }

  void follow_up(std::uint64_t index, const Sample& sample, const Report& found,
                 Examination examination) {
    const Way failed = found.way ? examination.ways[*found.way] : reference_way(sample.kind);
    examination.ways = found.way ? std::vector{failed} : std::vector<Way>();
    Evidence evidence{sample, *found.finding};
    evidence.sample.runs = {sample.runs.at(evidence.finding.run)};
    const std::string way = failed.name();
    const std::string title = way + ": " + evidence.finding.kind;
    const auto test = [&] {
      return as_test(evidence, "Found by pcf-fuzz, with " + title + origin(index));
    };
    const auto save = [&](const std::string& folder) {
      const std::string path = folder + "/" + stem(index) + evidence.sample.extension();
      make_folder(folder);
      write_file(path, test());
      return path;
    };
    const auto reduce = [&] {
      evidence = shrink(evidence, examination, request_.reduce_seconds);
      return symptom_of(evidence, way);
    };
    const auto report = [&] {
      constexpr std::size_t most_details = 2000;
      const std::string details = evidence.finding.message + evidence.finding.details;
      print(fmt::format("Saved as {}, after {:.0f} s:\n{}\n{}\n\n", save(request_.folder),
                        campaign_.elapsed(), test(),
                        llvm::StringRef(details).take_front(most_details).rtrim().str()));
      if (!evidence.repeats)
        print(std::string(does_not_repeat));
      else if (failed.kind == Way::Kind::foreign && !evidence.finding.message.empty())
        print("If your compiler has a syntax of its own, describe that with --dialect.\n\n");
    };
    save(request_.unreduced_folder());
    campaign_.follow_up(index, title, symptom_of(evidence, way), reduce, report);
  }

  [[nodiscard]] std::string stem(std::uint64_t index) const {
    return fmt::format("seed-{}-program-{}", request_.seed, index);
  }

  [[nodiscard]] std::string origin(std::uint64_t index) const {
    return originals_ ? ", from " + originals_->path(index) : "";
  }

  const Request& request_;
  std::vector<SampleKind> kinds_;
  std::optional<Originals> originals_;
  std::optional<Foreign> foreign_;
  Campaign campaign_;
};

} // namespace
} // namespace pcfc::tools

int main(int argc, char** argv) {
  using namespace pcfc::tools;
  Tool tool("pcf-fuzz", "Generates programs, and compares every way to run them.",
            "A disagreement is reduced and saved as a test for pcf-test, and the status is 1.");
  Request request;
  declare_options(tool, request);
  return tool.run(argc, argv, [&] {
    return request.dialect.empty() ? OwnCampaign(request).run() : fuzz_dialect(request);
  });
}
