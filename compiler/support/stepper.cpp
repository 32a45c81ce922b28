#include "support/stepper.h"

#include "support/failure.h"
#include "support/limits.h"
#include "support/spelling.h"
#include "support/utf8.h"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

namespace pcfc::support {

void check_shown_size(std::size_t nodes) {
  if (nodes > limits::shown_nodes)
    throw Failure(ExitStatus::exhausted,
                  fmt::format("a term has grown beyond the limit of {} nodes",
                              with_commas(limits::shown_nodes)));
}

bool Stepper::is_interrupted() const {
  return options_.interrupted != nullptr && options_.interrupted->load(std::memory_order_relaxed);
}

std::optional<std::string> Stepper::attempt(llvm::function_ref<void()> run) {
  if (options_.on_stop)
    refuel();
  try {
    run();
  } catch (const Failure& failure) {
    if (!options_.on_stop || failure.status() != ExitStatus::exhausted || is_interrupted())
      throw;
    return failure.what();
  }
  return std::nullopt;
}

void Stepper::run_result(std::ostream& out, llvm::function_ref<void()> run) {
  const std::optional<std::string> reason =
      has_stopped_definition_ ? "this result follows a definition that was stopped" : attempt(run);
  if (reason) {
    out << "⊥\n" << std::flush;
    options_.on_stop(*this, *reason);
  }
}

void Stepper::run_definition(llvm::function_ref<void()> run) {
  if (has_stopped_definition_)
    return;
  if (const std::optional<std::string> reason = attempt(run)) {
    has_stopped_definition_ = true;
    options_.on_stop(*this, *reason);
  }
}

void Stepper::step(std::string_view rule, llvm::function_ref<std::string(unsigned columns)> state) {
  if (is_out_of_fuel())
    throw Failure(ExitStatus::exhausted, fmt::format("out of fuel after {} steps", steps_));
  if (is_interrupted())
    throw Failure(ExitStatus::exhausted, fmt::format("interrupted after {} steps", steps_));
  ++steps_;
  if (options_.trace == nullptr)
    return;

  constexpr unsigned fewest_columns = 20;
  const std::string label = fmt::format("{:<4} {:<7} ", steps_, rule);
  const auto used = static_cast<unsigned>(count_characters(label));
  const unsigned columns = std::max(options_.width, used + fewest_columns) - used;
  *options_.trace << label + elide(state(columns), columns) + '\n';
}

} // namespace pcfc::support
