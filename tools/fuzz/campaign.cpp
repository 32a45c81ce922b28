#include "fuzz/campaign.h"

#include "harness/interrupt.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <llvm/ADT/ArrayRef.h>

#include <unistd.h>

#include <iostream>

namespace pcfc::tools {
namespace {

bool is_on_terminal() {
  return isatty(STDERR_FILENO) != 0;
}

} // namespace

void Campaign::for_each_program(std::uint64_t threads,
                                llvm::function_ref<bool(std::uint64_t)> job) {
  const std::uint64_t unless_given = request_.seconds > 0 ? UINT64_MAX : usual_count_;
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
  print(fmt::format("{}{}Seed {}, {:.0f} s: {}\n", summary_.coverage(), list_faults(),
                    request_.seed, elapsed(), summary_.totals()));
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

void Campaign::follow_up(std::uint64_t index, const std::string& title, const Symptom& symptom,
                         llvm::function_ref<Symptom()> reduce, llvm::function_ref<void()> report) {
  // Without a message, only the reduced program can tell whether the finding is new.
  const bool reduces_first = request_.keep_going && !symptom.has_message();
  if (!announce(index, title, reduces_first ? reduce() : symptom))
    return;
  if (!reduces_first)
    reduce();
  report();
}

bool Campaign::announce(std::uint64_t index, const std::string& title, const Symptom& symptom) {
  const std::scoped_lock lock(mutex_);
  for (Fault& fault : faults_)
    if (symptom.is_like(fault.symptom)) {
      fault.programs.push_back(index);
      return false;
    }
  faults_.push_back({title, symptom, {index}});
  clear_progress();
  print(fmt::format("Program {}, after {:.0f} s: {}\n", index, elapsed(), title));
  return !stopping_.exchange(!request_.keep_going);
}

std::string Campaign::list_faults() const {
  if (summary_.disagreements() == 0)
    return "";
  constexpr std::size_t most_listed = 8;
  std::string text =
      fmt::format("Findings, whose programs are also in {}:\n", request_.unreduced_folder());
  for (const auto& [title, symptom, programs] : faults_)
    text += fmt::format("  {}: {} ({}{})\n", title, support::counted(programs.size(), "program"),
                        fmt::join(llvm::ArrayRef(programs).take_front(most_listed), ", "),
                        programs.size() > most_listed ? ", …" : "");
  return text;
}

double Campaign::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Campaign::clear_progress() {
  if (is_on_terminal())
    std::cerr << "\033[K";
}

} // namespace pcfc::tools
