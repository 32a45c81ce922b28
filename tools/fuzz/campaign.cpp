#include "fuzz/campaign.h"

#include "harness/interrupt.h"

#include <fmt/format.h>

#include <unistd.h>

#include <iostream>

namespace pcfc::tools {
namespace {

constexpr std::uint64_t default_count = 100;

bool is_on_terminal() {
  return isatty(STDERR_FILENO) != 0;
}

} // namespace

void Campaign::for_each_program(std::uint64_t threads,
                                llvm::function_ref<bool(std::uint64_t)> job) {
  const std::uint64_t unless_given = request_.seconds > 0 ? UINT64_MAX : default_count;
  run_jobs(request_.count > 0 ? request_.count : unless_given, threads, [&](std::uint64_t offset) {
    throw_if_interrupted();
    return !(request_.seconds > 0 && elapsed() > request_.seconds) && job(request_.first + offset);
  });
}

int Campaign::test_each_program(llvm::function_ref<void(std::uint64_t)> job) {
  try {
    for_each_program(request_.jobs, [&](std::uint64_t index) {
      if (!stopping_)
        job(index);
      return !stopping_;
    });
  } catch (const Interrupted&) {
    std::cerr << "\npcf-fuzz: interrupted\n";
  }
  clear_progress();
  print(fmt::format("{}Seed {}, {:.0f} s: {}\n", summary_.coverage(), request_.seed, elapsed(),
                    summary_.totals()));
  return summary_.disagreements() == 0 ? 0 : 1;
}

void Campaign::record(llvm::function_ref<void(Summary&)> add) {
  const std::scoped_lock lock(mutex_);
  add(summary_);
  if (elapsed() < next_progress_)
    return;
  next_progress_ = elapsed() + (is_on_terminal() ? 0.2 : 10);
  std::cerr << fmt::format("{:.0f} s: {}{}", elapsed(), summary_.totals(),
                           is_on_terminal() ? "\r" : "\n");
}

bool Campaign::announce(std::uint64_t index, const std::string& title) {
  const bool is_first = !stopping_.exchange(!request_.keep_going);
  clear_progress();
  print(fmt::format("Program {}, after {:.0f} s: {}\n", index, elapsed(), title));
  return is_first;
}

double Campaign::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Campaign::clear_progress() {
  if (is_on_terminal())
    std::cerr << "\033[K";
}

} // namespace pcfc::tools
