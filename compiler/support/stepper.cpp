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

void Stepper::step(std::string_view rule, llvm::function_ref<std::string(unsigned columns)> state) {
  if (is_out_of_fuel())
    throw Failure(ExitStatus::exhausted, fmt::format("out of fuel after {} steps", steps_));
  if (options_.interrupted != nullptr && options_.interrupted->load(std::memory_order_relaxed))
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
