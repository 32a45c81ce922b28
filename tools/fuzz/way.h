// The ways to run a program, all of which must agree.
#pragma once

#include "frontend/options.h"
#include "generate/sample.h"
#include "harness/foreign.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pcfc::tools {

struct Way {
  enum class Kind : std::uint8_t { engine, in_memory, linked, stack, foreign, compared };

  Kind kind = Kind::in_memory;
  frontend::Engine engine = frontend::Engine::source;
  /// Unset where the strategy is part of the program.
  std::optional<support::Strategy> strategy = std::nullopt;
  unsigned level = 2;
  /// If set, the program is emitted at this stage, and read again.
  std::optional<frontend::Stage> stage = std::nullopt;
  /// If not empty, this pass is turned off.
  std::string disabled_pass = {};
  /// The compiler, for Kind::foreign. For Kind::compared, the transformation that is put in place
  /// of pcfc's optimiser.
  const Foreign* foreign = nullptr;
  /// For Kind::compared: the transformation works on JSON, and the contexts are as for the
  /// options of `pcfc compare`.
  bool is_json = false;
  bool is_defined = false;
  bool is_partial = false;
  /// For each command, in place of the usual limits.
  std::optional<double> seconds = std::nullopt;

  /// Native code with no optimiser: what the program says is what runs.
  [[nodiscard]] bool is_baseline() const { return kind == Kind::in_memory && level == 0 && !stage; }
  /// What pcfc does unless it is told otherwise.
  [[nodiscard]] bool is_default() const { return kind == Kind::in_memory && level == 2 && !stage; }
  [[nodiscard]] bool may_optimise() const {
    return kind != Kind::engine && kind != Kind::stack &&
           (level > 0 || stage == frontend::Stage::lrec_opt);
  }
  /// In the words of pcfc's command line, such as "--emit=lrec-opt, then -O0".
  [[nodiscard]] std::string name() const;

  friend bool operator==(const Way&, const Way&) = default;
};

/// The engine that says what a program means.
Way reference_way(SampleKind kind);

/// -O0 and -O2, then either all the others, or one more compiler, stack back end and engine, which
/// `turn` rotates.
std::vector<Way> ways_to_compare(SampleKind kind, std::uint64_t turn, bool all);

} // namespace pcfc::tools
