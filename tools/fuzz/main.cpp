// pcf-fuzz: generates programs, and compares every way to run them.

#include "fuzz/save.h"
#include "fuzz/summary.h"
#include "harness/files.h"
#include "harness/interrupt.h"
#include "harness/tool.h"
#include "harness/workers.h"
#include "support/failure.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <mutex>

namespace pcfc::tools {
namespace {

using Clock = std::chrono::steady_clock;
using support::ExitStatus;

constexpr std::uint64_t default_count = 100;

struct Request {
  std::uint64_t seed = 1;
  std::uint64_t first = 0;
  std::uint64_t count = 0;
  double seconds = 0;
  std::vector<std::string> languages{dialect_names.begin(), dialect_names.end()};
  std::string compiler;
  std::string folder = "fuzz-findings";
  double reduce_seconds = 60;
  std::uint64_t jobs = available_processors();
  bool all_ways = false;
  bool keep_going = false;
  bool print_only = false;
};

void declare_options(Tool& tool, Request& request) {
  tool.number({"--seed", "N", "The same seed gives the same programs"}, request.seed, 0);
  tool.number({"--count", "N", "Programs to try (default: 100, or no limit with --seconds)"},
              request.count);
  tool.seconds({"--seconds", "N", "Start no program after this long"}, request.seconds);
  tool.number({"--first", "N", "The number of the first program"}, request.first, 0);
  tool.choices({"--languages", "LIST", "What to generate"}, std::vector(request.languages),
               request.languages);
  tool.option({"--compiler", "'COMMAND {input} {output}'", "Test another compiler of PCF"},
              request.compiler);
  tool.flag("--all-ways", "Run each program in every way, where the rarer ones would take turns",
            request.all_ways);
  tool.flag("--keep-going", "Do not stop at the first disagreement", request.keep_going);
  tool.option({"-o,--output", "FOLDER", "Where findings are saved (default: fuzz-findings)"},
              request.folder);
  tool.seconds({"--reduce-seconds", "N", "The longest that one finding is reduced"},
               request.reduce_seconds);
  tool.number({"-j,--jobs", "N", "Programs to try at once"}, request.jobs);
  tool.flag("--print", "Print the programs, and run nothing", request.print_only);
}

std::vector<Dialect> dialects_for(const Request& request) {
  std::vector<Dialect> dialects;
  for (const auto [index, name] : llvm::enumerate(dialect_names))
    if (llvm::is_contained(request.languages, name))
      dialects.push_back(static_cast<Dialect>(index));
  // Another compiler is taken to be one of lazy PCF, unless the languages are chosen.
  const bool are_chosen = dialects.size() < dialect_names.size();
  if (!request.compiler.empty())
    llvm::erase_if(dialects, [&](Dialect dialect) {
      return are_chosen ? options_of(dialect).language != frontend::Language::pcf
                        : dialect > Dialect::system_t;
    });
  if (dialects.empty())
    throw support::Failure(ExitStatus::usage, "--compiler takes only the dialects of PCF");
  return dialects;
}

class Campaign {
public:
  explicit Campaign(const Request& request) : request_(request), dialects_(dialects_for(request)) {
    if (!request.compiler.empty())
      foreign_.emplace(request.compiler);
  }

  int run() {
    const std::uint64_t unless_given = request_.seconds > 0 ? UINT64_MAX : default_count;
    const std::uint64_t count = request_.count > 0 ? request_.count : unless_given;
    const auto job = [&](std::uint64_t offset) {
      throw_if_interrupted();
      if (request_.seconds > 0 && elapsed() > request_.seconds)
        return false;
      return request_.print_only ? show(request_.first + offset) : test(request_.first + offset);
    };
    if (request_.print_only) {
      run_jobs(count, 1, job);
      return 0;
    }
    try {
      run_jobs(count, request_.jobs, job);
    } catch (const Interrupted&) {
      fmt::print(stderr, "\npcf-fuzz: interrupted\n");
    }
    clear_progress();
    print(fmt::format("{}Seed {}, {:.0f} s: {}\n", summary_.coverage(), request_.seed, elapsed(),
                      summary_.totals()));
    return summary_.disagreements() == 0 ? 0 : 1;
  }

private:
  [[nodiscard]] bool show(std::uint64_t index) const {
    const Sample sample = generate_sample(request_.seed, index, dialects_);
    std::string text = fmt::format("-- {}{}\n", stem(index), sample.extension());
    for (const Arguments& arguments : sample.runs)
      text += fmt::format("-- args: {}\n", llvm::join(arguments, " "));
    print(text + sample.text + "\n");
    return true;
  }

  bool test(std::uint64_t index) {
    if (stopping_)
      return false;
    const Sample sample = generate_sample(request_.seed, index, dialects_);
    Examination examination{{{.kind = Way::Kind::foreign}}, foreign_ ? &*foreign_ : nullptr};
    if (!foreign_)
      examination.ways = ways_to_compare(sample.dialect, index, request_.all_ways);
    const Report report = examine(sample, examination);
    record(sample, examination.ways, report);
    if (!report.finding)
      return true;

    const bool is_first = !stopping_.exchange(!request_.keep_going);
    const Way way = report.way ? examination.ways[*report.way] : reference_way(sample.dialect);
    const std::string title = fmt::format("{}: {}", way.name(), report.finding->symptom);
    clear_progress();
    print(fmt::format("Program {}, after {:.0f} s: {}\n", index, elapsed(), title));
    examination.ways = report.way ? std::vector{way} : std::vector<Way>();
    if (is_first)
      reduce_and_save(index, sample, *report.finding, examination, title);
    return request_.keep_going;
  }

  void reduce_and_save(std::uint64_t index, const Sample& sample, const Finding& finding,
                       const Examination& examination, const std::string& title) const {
    if (const std::error_code error = llvm::sys::fs::create_directories(request_.folder))
      throw support::Failure(ExitStatus::rejected, fmt::format("cannot make the folder '{}': {}",
                                                               request_.folder, error.message()));
    // It is saved whole first, in case the reduction is interrupted.
    const std::string path = request_.folder + "/" + stem(index) + sample.extension();
    const std::string heading = "Found by pcf-fuzz, with " + title;
    Evidence evidence{sample, finding};
    evidence.sample.runs = {sample.runs.at(finding.run)};
    write_file(path, as_test(evidence, heading));

    evidence = shrink(evidence, examination, request_.reduce_seconds);
    const std::string test = as_test(evidence, heading);
    write_file(path, test);
    constexpr std::size_t most_details = 2000;
    print(fmt::format(
        "Saved as {}, after {:.0f} s:\n{}\n{}\n\n", path, elapsed(), test,
        llvm::StringRef(evidence.finding.details).take_front(most_details).rtrim().str()));
  }

  void record(const Sample& sample, const std::vector<Way>& ways, const Report& report) {
    const std::scoped_lock lock(mutex_);
    summary_.add(sample, ways, report);
    if (elapsed() < next_progress_)
      return;
    next_progress_ = elapsed() + (on_terminal_ ? 0.2 : 10);
    fmt::print(stderr, "{:.0f} s: {}{}", elapsed(), summary_.totals(), on_terminal_ ? "\r" : "\n");
  }

  void clear_progress() const {
    if (on_terminal_)
      fmt::print(stderr, "\033[K");
  }

  [[nodiscard]] std::string stem(std::uint64_t index) const {
    return fmt::format("seed-{}-program-{}", request_.seed, index);
  }

  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  const Request& request_;
  std::vector<Dialect> dialects_;
  std::optional<ForeignCompiler> foreign_;
  Clock::time_point start_ = Clock::now();
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  Summary summary_;
  double next_progress_ = 0;
};

} // namespace
} // namespace pcfc::tools

int main(int argc, char** argv) {
  using namespace pcfc::tools;
  Tool tool("pcf-fuzz", "Generates programs, and compares every way to run them.",
            "A disagreement is reduced and saved as a test for pcf-test, and the status is 1.");
  Request request;
  declare_options(tool, request);
  return tool.run(argc, argv, [&] { return Campaign(request).run(); });
}
