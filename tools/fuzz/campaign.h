// What pcf-fuzz has been asked to do, and the progress of doing it.
#pragma once

#include "fuzz/summary.h"
#include "generate/sample.h"
#include "harness/foreign.h"
#include "harness/workers.h"
#include "reduce/symptom.h"

#include <atomic>
#include <chrono>
#include <mutex>

namespace pcfc::tools {

struct Request {
  std::uint64_t seed = 1;
  std::uint64_t first = 0;
  std::uint64_t count = 0;
  double seconds = 0;
  std::vector<std::string> languages{sample_kind_names.begin(), sample_kind_names.end()};
  /// The files and folders whose variants are tested, in place of generated programs.
  std::vector<std::string> from;
  ForeignOptions foreign;
  std::string folder = "fuzz-findings";
  double reduce_seconds = 60;
  std::uint64_t jobs = available_processors();
  bool all_ways = false;
  bool keep_going = false;
  bool print_only = false;
  bool explain = false;

  std::string dialect;
  std::uint64_t largest_number = INT32_MAX;
  std::string suite;
  /// 0 unless it is given.
  double timeout = 0;

  std::string transform;
  std::vector<std::string> format;
  bool defined = false;
  bool partial = false;

  /// Where every program that fails is saved as it was generated.
  [[nodiscard]] std::string unreduced_folder() const { return folder + "/unreduced"; }
};

constexpr std::string_view does_not_repeat =
    "This finding does not repeat: the same program passed when it was tried again.\n";

/// Tries one numbered program after another.
class Campaign {
public:
  explicit Campaign(const Request& request) : request_(request) {}

  /// Without a count or a time, at least so many programs are tried.
  void raise_usual_count(std::uint64_t count) { usual_count_ = std::max(usual_count_, count); }
  /// Calls `job` for each number, until it returns false or the time is up.
  void for_each_program(std::uint64_t threads, llvm::function_ref<bool(std::uint64_t index)> job);
  /// The same for a job that tests, and then prints the summary. Gives the exit status.
  int test_each_program(llvm::function_ref<void(std::uint64_t index)> job);

  void record(llvm::function_ref<void(Summary&)> add);
  /// Counts a finding with an earlier one that is like it, or else announces, reduces and reports
  /// it. `reduce` gives the symptom of the reduced program.
  void follow_up(std::uint64_t index, const std::string& title, const Symptom& symptom,
                 llvm::function_ref<Symptom()> reduce, llvm::function_ref<void()> report);
  [[nodiscard]] double elapsed() const;

private:
  /// Findings that are alike.
  struct Fault {
    std::string title;
    Symptom symptom;
    /// The first is the one that was reported.
    std::vector<std::uint64_t> programs;
  };

  /// True if the finding is to be reported.
  bool announce(std::uint64_t index, const std::string& title, const Symptom& symptom);
  [[nodiscard]] std::string list_faults() const;
  static void clear_progress();

  const Request& request_;
  std::uint64_t usual_count_ = 100;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  Summary summary_;
  std::vector<Fault> faults_;
  double next_progress_ = 0;
};

/// For `--dialect`. Gives the exit status.
int fuzz_dialect(const Request& request);

} // namespace pcfc::tools
