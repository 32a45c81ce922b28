// What a command asks of an input language. Each has an adapter in this folder.
#pragma once

#include "frontend/compilation.h"
#include "support/stepper.h"

#include <iosfwd>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>

namespace pcfc::lrec {
struct Program;
} // namespace pcfc::lrec

namespace pcfc::pcf {
struct Program;
struct ReadOptions;
struct TypedProgram;
} // namespace pcfc::pcf

namespace pcfc::rec {
struct Program;
} // namespace pcfc::rec

namespace pcfc::frontend {

/// One run of a reference engine. Each result goes to `out` on a line of its own, flushed.
struct Evaluation {
  std::span<const std::string> arguments;
  support::Stepper& stepper;
  std::ostream& out;
};

/// A program in its own language. The neighbouring calculi do not give theirs out.
using SyntaxTree = std::variant<std::monostate, const pcf::TypedProgram*, const lrec::Program*,
                                const rec::Program*>;

/// A program that has been read and found well formed.
/// What its language does not offer throws a usage Failure that says so.
class Frontend {
public:
  explicit Frontend(Compilation& compilation) : compilation_(compilation) {}
  Frontend(const Frontend&) = delete;
  Frontend& operator=(const Frontend&) = delete;
  virtual ~Frontend() = default;

  [[nodiscard]] virtual SyntaxTree tree() const { return {}; }
  /// What `pcfc check` prints.
  virtual std::string check() = 0;
  /// Runs on the language's own rules.
  virtual void evaluate(const Evaluation& evaluation) = 0;
  /// The way into the main pipeline.
  virtual lrec::Program to_lrec();
  [[nodiscard]] virtual support::Strategy strategy() const {
    return options().strategy.value_or(support::Strategy::name);
  }
  /// The strategy that runs that L_rec as the program is meant.
  [[nodiscard]] virtual support::Strategy strategy_of_lrec() const { return strategy(); }
  /// The type of the last result, for usage lines, if the language writes it otherwise than L_rec.
  virtual std::optional<std::string> result_type() { return std::nullopt; }
  /// A stage that does not go through L_rec, such as `source` or `resource`.
  virtual std::string emit(Stage stage);

  [[nodiscard]] Compilation& compilation() const { return compilation_; }
  [[nodiscard]] const Options& options() const { return compilation_.options; }

private:
  Compilation& compilation_;
};

/// Each throws Rejected, or gives a Frontend that lasts no longer than `compilation`.
std::unique_ptr<Frontend> read_pcf(Compilation& compilation);
std::unique_ptr<Frontend> read_lrec(Compilation& compilation);
std::unique_ptr<Frontend> read_rec(Compilation& compilation);
std::unique_ptr<Frontend> read_lily(Compilation& compilation);
std::unique_ptr<Frontend> read_bang(Compilation& compilation);
std::unique_ptr<Frontend> read_lam(Compilation& compilation);

pcf::ReadOptions pcf_options(const Options& options);
/// For a program that has been read already.
std::unique_ptr<Frontend> adapt_pcf(Compilation& compilation, pcf::TypedProgram program);

/// Calls the one for the compilation's language.
std::unique_ptr<Frontend> read(Compilation& compilation);

/// The program's L_rec, with the copies and erasures of Definition 4.
lrec::Program translate_to_lrec(Frontend& source, support::PassManager& passes);

/// Throws a usage Failure: the chosen engine does not have the chosen strategy.
[[noreturn]] void refuse_strategy(const Frontend& program);

/// One line for each item: `name = term` for a definition, and the bare term for a result.
/// Constants and top-level names are left as names. `normalize` applies Figure 7 of "L-types for
/// resource awareness".
std::string emit_resource_terms(const pcf::Program& program, bool normalize);

} // namespace pcfc::frontend
