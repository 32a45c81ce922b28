// What every reference engine shares: strategies, counting steps, fuel and tracing.
#pragma once

#include "support/checked_arithmetic.h"
#include "support/natural.h"
#include "support/span.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <atomic>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pcfc::support {

/// `strict` is ML's order, which only PCF has.
enum class Strategy : std::uint8_t { name, value, need, strict };

/// How an explanation of PCF divides a run into steps. The engine itself follows the paper.
enum class Rules : std::uint8_t { paper, textbook };

/// A term and a stack of the machine of Table 6, as they are shown. Deep terms are cut short.
struct Configuration {
  /// The transition that led here. Empty where the machine starts.
  std::string_view rule;
  std::string term;
  /// The bytes of `term` that are contracted next. None in a value, whose redex takes in a frame.
  Span redex;
  /// The first few frames from the top down, and the number of all.
  std::vector<std::string> frames;
  std::size_t depth = 0;
};

/// A whole term as valid source, for an explanation.
struct ShownTerm {
  std::string text;
  /// The bytes that the next step rewrites.
  Span redex = {};
};

/// Throws an `exhausted` Failure if a term of so many nodes is too large to be shown.
void check_shown_size(std::size_t nodes);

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
    /// Of a number that the run makes.
    std::uint64_t most_bits = any_bits;
    std::ostream* trace = nullptr;
    /// The columns of a trace line. Longer states are cut.
    unsigned width = 100;
    /// Set by a signal handler to stop the run.
    const std::atomic<bool>* interrupted = nullptr;
    const Bounds* bounds = nullptr;
    /// Only the stack machine tells it anything.
    llvm::function_ref<void(Configuration)> watcher = nullptr;
    /// Is told the text of terms as they are evaluated. A variable that is only passed on, and in
    /// L_rec any variable or numeral, may be evaluated without being told of.
    llvm::function_ref<void(Span)> on_evaluation = nullptr;
    /// If there is one, each item has its own fuel, and the run goes on after a result that is
    /// stopped. It is told why.
    llvm::function_ref<void(const Stepper&, const std::string& reason)> on_stop = nullptr;
  };

  Stepper() = default;
  explicit Stepper(Options options) : options_(options) {}

  /// Counts one use of `rule`. `state` is called only when tracing, with the columns it may fill.
  /// Throws an `exhausted` Failure when the fuel is spent or the run is interrupted.
  void step(std::string_view rule, llvm::function_ref<std::string(unsigned columns)> state);

  /// `run` evaluates a result, and writes it to `out`. With Options::on_stop, one that is stopped
  /// is written as ⊥.
  void run_result(std::ostream& out, llvm::function_ref<void()> run);
  /// `run` evaluates a strict definition. If it is stopped, so is each later result.
  void run_definition(llvm::function_ref<void()> run);

  /// `configuration` is called only if there is a watcher.
  void show(llvm::function_ref<Configuration()> configuration) const {
    if (options_.watcher)
      options_.watcher(configuration());
  }

  void note_evaluation(Span term) const {
    if (options_.on_evaluation)
      options_.on_evaluation(term);
  }

  /// The run goes on in the definition whose name is written at `name`, or in none if it is empty.
  void enter(Span name) { definition_ = name; }
  /// The definition that was entered last, to say where a run has stopped.
  [[nodiscard]] std::optional<Span> definition() const {
    return definition_ == Span() ? std::nullopt : std::optional(definition_);
  }

  /// Gives back all the fuel.
  void refuel() { earlier_steps_ += std::exchange(steps_, 0); }
  [[nodiscard]] bool is_out_of_fuel() const { return steps_ == options_.fuel; }

  /// Since the fuel was last given back.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] std::uint64_t all_steps() const { return earlier_steps_ + steps_; }
  [[nodiscard]] std::uint64_t most_bits() const { return options_.most_bits; }
  [[nodiscard]] const Bounds* bounds() const { return options_.bounds; }

private:
  [[nodiscard]] bool is_interrupted() const;
  /// Returns why `run` was stopped, if it was and the other items are to go on.
  std::optional<std::string> attempt(llvm::function_ref<void()> run);

  Options options_;
  bool has_stopped_definition_ = false;
  std::uint64_t earlier_steps_ = 0;
  std::uint64_t steps_ = 0;
  Span definition_;
};

} // namespace pcfc::support
