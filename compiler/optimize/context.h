// What every pass on the plain form works with.
#pragma once

#include "lrec/plain/call_graph.h"
#include "lrec/plain/program.h"
#include "lrec/plain/strictness.h"
#include "optimize/optimize.h"

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace pcfc::optimize {

// The passes are written in the vocabulary of the plain form.
using namespace lrec::plain;

/// The rewrites, counted for the fuzzer's report of what it has exercised.
enum class Rule : std::uint8_t {
  inline_call,
  known_closure,
  known_pair,
  known_test,
  test_of_test,
  fold_arithmetic,
  name_constant,
  raise_arity,
  specialize_closure,
  specialize_call,
  drop_parameter,
  constant_parameter,
  unpack_parameter,
  merge_zero_case,
  drop_seq,
  solve_recurrence,
  solve_race,
  count_up,
  accumulate,
  unroll,
  share,
};

class Context {
public:
  Context(Program& program, Report& report);

  void count(Rule rule);
  void remark(support::Span span, std::string message);
  /// Takes from the nodes that copying functions may add. False if too few are left.
  bool spend(std::size_t nodes);
  [[nodiscard]] std::size_t budget() const { return budget_; }
  [[nodiscard]] bool is_entry(FunctionId function) const;

  Program& program;
  /// A result that prints as <fun> tells a function from a divergent term. Nothing else can.
  bool prints_functions = false;

  /// A function, the further arguments that it takes, and then three numbers for each closure that
  /// it is given: the position, the closure's function, and how many values that captures.
  using Pattern = std::vector<std::uint32_t>;
  /// Kept from round to round, as a copy's call of itself may only show once it is simplified.
  std::map<Pattern, FunctionId> specializations;

private:
  Report& report_;
  std::size_t budget_;
  llvm::DenseSet<FunctionId> entries_;
};

} // namespace pcfc::optimize
