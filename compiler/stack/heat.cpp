// Estimates how often each routine runs. Only the hottest repay the time that LLVM takes to
// optimise them.
//
// The usual static estimate: a routine runs as often as the routines that make its closures do in
// sum, and ten times as often if it is in a loop. The only loop is the recursor.
#include "stack/stack.h"

#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <limits>
#include <ranges>

namespace pcfc::stack {
namespace {

constexpr double rounds_of_a_loop = 10;

class Estimate {
public:
  explicit Estimate(const Program& program) : runs_(program.routines.size(), 0) {
    for (const RoutineId result : program.results)
      runs_[result] = 1;
    std::fill_n(runs_.begin(), program.common_routines, std::numeric_limits<double>::infinity());
    // Each of the other routines comes after those that it names.
    for (const RoutineId id : program.routines.ids() | std::views::reverse)
      for (const Instruction& instruction : program.routines[id].instructions)
        add(instruction.operation, runs_[id]);
  }

  [[nodiscard]] double runs(RoutineId id) const { return runs_[id]; }

private:
  void add(const Operation& operation, double runs) {
    support::match(
        operation, [&](const Rec& rec) { add(rec.frame, runs * rounds_of_a_loop); },
        [&](const support::OneOf<Let, Pair2, Put> auto& push) { add(push.frame, runs); },
        [&](const support::OneOf<App, Succ> auto& push) { add(push.argument, runs); },
        [&](const Zero& zero) { add(zero.base, runs); }, [](Stop) {},
        [&](const Enter& enter) { add(enter.term, runs); },
        [&](const Successor& successor) { add(successor.rest, runs); },
        [&](const Pair& pair) {
          add(pair.first, runs);
          add(pair.second, runs);
        },
        [](const support::OneOf<Abs, Pair1, Count, Write> auto&) {});
  }

  void add(const Term& term, double runs) {
    if (const auto* const closure = std::get_if<Closure>(&term))
      add(*closure, runs);
  }

  void add(const Closure& closure, double runs) {
    runs_[closure.routine] += runs;
    for (const Term& term : closure.terms)
      add(term, runs);
  }

  support::IdVector<RoutineId, double> runs_;
};

} // namespace

llvm::DenseSet<RoutineId> hottest_routines(const Program& program, std::size_t count) {
  const Estimate estimate(program);
  auto ids = llvm::to_vector(program.routines.ids());
  std::ranges::stable_sort(ids, std::greater(), [&](RoutineId id) { return estimate.runs(id); });
  ids.truncate(std::min(count, ids.size()));
  return {ids.begin(), ids.end()};
}

} // namespace pcfc::stack
