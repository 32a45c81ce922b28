// A test file, and the pcfc commands that its language and its flags call for.
#pragma once

#include "frontend/options.h"
#include "harness/directives.h"
#include "harness/foreign.h"
#include "harness/process.h"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::tools {

struct Settings {
  std::string pcfc;
  std::optional<Foreign> foreign = std::nullopt;
  /// The names of the languages that the other compiler reads.
  std::vector<std::string> foreign_languages = {};
  std::vector<std::string> checks = {"O0", "O2", "stack", "engines"};
  Limits limits = {};
  /// The seconds for which a program must go on to count as diverging.
  double patience = 1;
  /// The steps after which an engine that need not finish is given up.
  std::uint64_t fuel = 100'000;
  bool ignore_memory = false;

  [[nodiscard]] bool wants(std::string_view check) const;
};

/// The language that a file's extension names.
std::optional<frontend::Language> language_by_extension(std::string_view path);

/// Options of `pcfc eval` that choose an engine and a strategy.
using EngineFlags = std::vector<std::string>;

class TestCase {
public:
  /// Throws Failure if the file cannot be read, or has a malformed directive.
  TestCase(const std::string& path, std::string pcfc);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const Directives& directives() const { return directives_; }
  [[nodiscard]] frontend::Language language() const { return language_; }
  /// The value of a flag, which is empty if it takes none.
  [[nodiscard]] std::optional<std::string> flag(std::string_view name) const;

  /// Whether the expected lines are those of a stage, which an `--emit` flag names.
  [[nodiscard]] bool emits() const { return flag("--emit").has_value(); }
  /// Whether they are those of native code. Else one engine, which the flags choose, gives them.
  [[nodiscard]] bool compiles() const;

  /// The engines that must give the expected lines if they finish.
  [[nodiscard]] std::vector<EngineFlags> second_opinions() const;
  /// The quickest engine that defines the program's meaning.
  [[nodiscard]] EngineFlags reference() const;
  /// The engine whose steps a `steps` directive counts.
  [[nodiscard]] EngineFlags step_counter() const;

  /// The options for each build with the stack back end. The first takes the transitions that a
  /// `steps` directive counts, unless that counts the source language's own.
  [[nodiscard]] std::vector<std::vector<std::string>> stack_builds() const;
  [[nodiscard]] bool counts_transitions() const {
    return language_ != frontend::Language::pcf || !has_own_strategy();
  }

  /// These carry the test's flags, less any that do not apply or that `options` overrides.
  [[nodiscard]] Command compile(const std::vector<std::string>& options) const;
  [[nodiscard]] Command run_in_memory() const;
  [[nodiscard]] Command evaluate(const std::vector<std::string>& options) const;
  /// The command that meets the error in a faulty program. It may write `output`.
  [[nodiscard]] Command diagnose(const std::string& output) const;

private:
  [[nodiscard]] bool is_calculus() const;
  /// Whether the strategy is part of the program's meaning, so that no other may be asked.
  [[nodiscard]] bool has_own_strategy() const;
  [[nodiscard]] Command invoke(std::vector<std::string> start, std::vector<std::string> left_out,
                               const std::vector<std::string>& options) const;
  [[nodiscard]] std::vector<std::string> evaluation_flags() const;
  [[nodiscard]] bool prints() const;

  std::string path_;
  std::string pcfc_;
  Directives directives_;
  /// With each value joined to its flag by `=`.
  std::vector<std::string> flags_;
  frontend::Language language_;
};

} // namespace pcfc::tools
