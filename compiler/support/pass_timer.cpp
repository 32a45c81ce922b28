#include "support/pass_timer.h"

#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/ADT/ScopeExit.h>

#include <algorithm>

namespace pcfc::support {
namespace {

/// A bug that already names its pass, so that the passes around it add nothing.
struct BugInPass : Failure {
  BugInPass(std::string_view pass, std::string_view message)
      : Failure(ExitStatus::bug, fmt::format("in pass '{}': {}", pass, message)) {}
};

} // namespace

void PassTimer::measure(std::string_view pass, llvm::function_ref<void()> work) {
  using Clock = std::chrono::steady_clock;
  if (announce_)
    announce_(pass);
  const auto index =
      static_cast<std::size_t>(std::ranges::find(entries_, pass, &Entry::pass) - entries_.begin());
  if (index == entries_.size())
    entries_.push_back({std::string(pass), {}});

  const std::optional<std::size_t> outer = std::exchange(running_, index);
  const Clock::time_point start = Clock::now();
  const auto account = llvm::make_scope_exit([&] {
    const auto elapsed = Clock::now() - start;
    entries_[index].time += elapsed;
    if (outer)
      entries_[*outer].time -= elapsed;
    running_ = outer;
  });

  try {
    work();
  } catch (const BugInPass&) {
    throw;
  } catch (const Failure& failure) {
    if (failure.status() != ExitStatus::bug)
      throw;
    throw BugInPass(pass, failure.what());
  } catch (const std::logic_error& error) {
    throw BugInPass(pass, error.what());
  }
}

std::string_view PassTimer::running() const {
  return running_ ? std::string_view(entries_[*running_].pass) : std::string_view();
}

} // namespace pcfc::support
