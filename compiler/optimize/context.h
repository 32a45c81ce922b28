// What every pass on the plain form works with.
#pragma once

#include "optimize/optimize.h"
#include "plain/analysis/call_graph.h"
#include "plain/analysis/effects.h"
#include "plain/analysis/strictness.h"
#include "plain/program.h"

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace pcfc::optimize {

// The passes are written in the vocabulary of the plain form.
using namespace plain;

/// The rewrites, counted for the fuzzer's report of what it has exercised.
enum class Rule : std::uint8_t {
  inline_call,
  known_closure,
  known_pair,
  known_test,
  test_of_test,
  split_of_test,
  expand_power,
  fold_arithmetic,
  name_constant,
  raise_arity,
  untie,
  specialize_closure,
  specialize_call,
  drop_parameter,
  constant_parameter,
  unpack_parameter,
  unpack_argument,
  speculate,
  merge_zero_case,
  drop_seq,
  solve_recurrence,
  solve_race,
  flatten,
  black_hole,
  count_up,
  inline_guards,
  accumulate,
  merge_calls,
  unroll,
  share,
};

/// What a copy of a function is specialised for.
struct Specialization {
  struct Closure {
    /// The position of the closure among the original's arguments.
    std::size_t position;
    FunctionId function;
    std::size_t captured;

    friend auto operator<=>(const Closure&, const Closure&) = default;
  };

  FunctionId original;
  /// The arguments that the original's result is applied to.
  std::size_t further_arguments = 0;
  std::vector<Closure> closures = {};
  /// The values that the copy would be given twice. Each is the position of a value among the
  /// original's arguments, with closures replaced by what they captured, and then the parameter of
  /// the copy that already holds the value.
  std::map<std::size_t, std::size_t> repeats = {};

  friend auto operator<=>(const Specialization&, const Specialization&) = default;
};

class Context {
public:
  Context(Program& program, Report& report);

  void count(Rule rule);
  void remark(support::Span span, std::string message);
  /// Takes `nodes` from the budget for copying functions. False if the budget has too few left.
  bool spend(std::size_t nodes);
  [[nodiscard]] std::size_t budget() const { return budget_; }
  [[nodiscard]] bool is_entry(FunctionId function) const;

  /// The functions of `graph` that print nothing, callees first. Only in these may a pass merge,
  /// drop or reorder evaluations.
  [[nodiscard]] std::vector<FunctionId> pure_functions(const CallGraph& graph) const;
  /// Replaces the body of each of those functions. Returns whether any body changed.
  bool rewrite_pure_functions(const CallGraph& graph,
                              llvm::function_ref<const Expr*(FunctionId, const Expr*)> rewrite);

  Program& program;
  Report& report;
  /// Which code may print, as found when the current pass began.
  Effects effects;
  /// Whether a result prints a <fun>. Only such output can tell `\x. omega` from `omega`.
  bool prints_functions = false;
  /// Whether `unpack` may open a pair that is built but not needed. That part is named `speculate`.
  bool may_speculate = true;
  /// Whether `arity` can leave a call to `specialize`.
  bool may_specialize = true;

  /// The copies made so far. They are kept between rounds, because a copy's recursive call may
  /// become visible only after simplification, and must then find the same copy.
  std::map<Specialization, FunctionId> specializations;

private:
  std::size_t budget_;
  llvm::DenseSet<FunctionId> entries_;
};

} // namespace pcfc::optimize
