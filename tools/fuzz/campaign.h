// What pcf-fuzz has been asked to do, and the progress of doing it.
#pragma once

#include "fuzz/summary.h"
#include "generate/sample.h"
#include "harness/foreign.h"
#include "harness/workers.h"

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
  ForeignOptions foreign;
  std::string folder = "fuzz-findings";
  double reduce_seconds = 60;
  std::uint64_t jobs = available_processors();
  bool all_ways = false;
  bool keep_going = false;
  bool print_only = false;

  std::string dialect;
  std::uint64_t largest_number = INT32_MAX;
  std::string suite;
  double timeout = 10;
};

/// Tries one numbered program after another.
class Campaign {
public:
  explicit Campaign(const Request& request) : request_(request) {}

  /// Calls `job` for each number, until it returns false or the time is up.
  void for_each_program(std::uint64_t threads, llvm::function_ref<bool(std::uint64_t index)> job);
  /// The same for a job that tests, and then prints the summary. Gives the exit status.
  int test_each_program(llvm::function_ref<void(std::uint64_t index)> job);

  void record(llvm::function_ref<void(Summary&)> add);
  /// Says what was found. True if it is to be reduced and saved.
  bool announce(std::uint64_t index, const std::string& title);
  [[nodiscard]] double elapsed() const;

private:
  static void clear_progress();

  const Request& request_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  Summary summary_;
  double next_progress_ = 0;
};

/// For `--dialect`. Gives the exit status.
int fuzz_dialect(const Request& request);

} // namespace pcfc::tools
