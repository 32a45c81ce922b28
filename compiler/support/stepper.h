// What every reference engine shares: strategies, counting steps, fuel and tracing.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "support/natural.h"
#include <atomic>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace pcfc::support {

/// `strict` is ML's order, which only PCF has.
enum class Strategy : std::uint8_t { name, value, need, strict };

class Stepper {
public:
  /// A run that computes any other number, or divides by 0 where that is not allowed, is stopped.
  /// Only PCF's source engine looks at them.
  struct Bounds {
    Integer least;
    Integer most;
    bool may_divide_by_zero = true;
  };

  struct Options {
    std::optional<std::uint64_t> fuel = std::nullopt;
    std::ostream* trace = nullptr;
    /// The columns of a trace line. Longer states are cut.
    unsigned width = 100;
    /// Set by a signal handler to stop the run.
    const std::atomic<bool>* interrupted = nullptr;
    const Bounds* bounds = nullptr;
  };

  Stepper() = default;
  explicit Stepper(Options options) : options_(options) {}

  /// Counts one use of `rule`. `state` is called only when tracing, with the columns it may fill.
  /// Throws an `exhausted` Failure when the fuel is spent or the run is interrupted.
  void step(std::string_view rule, llvm::function_ref<std::string(unsigned columns)> state);

  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] const Bounds* bounds() const { return options_.bounds; }

private:
  Options options_;
  std::uint64_t steps_ = 0;
};

} // namespace pcfc::support
