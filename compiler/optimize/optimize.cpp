#include "optimize/optimize.h"

#include "optimize/passes.h"
#include "plain/print.h"
#include "plain/verify.h"

#include <array>

namespace pcfc::optimize {
namespace {

struct Pass {
  std::string_view name;
  bool (*run)(Context&);
  /// For the simplification that follows it.
  Inlining afterwards = Inlining::on;
};

/// Each can open the way for the others, so they take turns until none has work left. A solved
/// recurrence loses its zero cases before it is inlined, while its parameters' strictness is plain.
constexpr std::array repeated_passes{
    Pass{"arity", raise_arities},
    Pass{"specialize", specialize},
    Pass{"parameters", drop_parameters},
    Pass{"unpack", unpack_parameters},
    Pass{"recurrences", solve_recurrences, Inlining::off},
    Pass{"zero-cases", merge_zero_cases},
};
constexpr unsigned most_rounds = 16;

/// These reshape the recursion that is left, and would hide it from the others.
constexpr Pass count_up_pass{"count-up", count_up};
constexpr std::array final_passes{
    Pass{"share", share},
    Pass{"accumulate", accumulate},
    Pass{"unroll", unroll},
};

class Schedule {
public:
  Schedule(Program& program, support::PassManager& passes, Report& report)
      : context_(program, report), passes_(passes) {}

  void run() {
    run_simplifier(Inlining::on);
    run_to_fixed_point();
    // The new loops have new parameters to drop and to unpack.
    if (run(count_up_pass))
      run_to_fixed_point();
    for (const Pass& pass : final_passes)
      run(pass);
  }

private:
  void run_to_fixed_point() {
    bool changed = true;
    for (unsigned round = 0; changed && round < most_rounds; ++round) {
      changed = false;
      for (const Pass& pass : repeated_passes)
        changed |= run(pass);
      if (changed)
        run_simplifier(Inlining::on);
    }
  }

  bool run(const Pass& pass) {
    bool changed = false;
    if (may_run(pass.name))
      passes_.update(pass.name, context_.program, [&] { changed = pass.run(context_); });
    if (changed)
      run_simplifier(pass.afterwards);
    return changed;
  }

  void run_simplifier(Inlining inlining) {
    if (!passes_.is_on("inline"))
      inlining = Inlining::off;
    if (may_run("simplify"))
      passes_.update(
          "simplify", context_.program, [&] { simplify(context_, inlining); },
          inlining == Inlining::on ? "inline" : "");
  }

  bool may_run(std::string_view pass) {
    context_.effects = Effects(context_.program);
    return passes_.is_on(pass) && context_.effects.is_sequenced();
  }

  Context context_;
  support::PassManager& passes_;
};

} // namespace

std::vector<std::string_view> pass_names() {
  std::vector<std::string_view> names{"simplify", "inline"};
  for (const Pass& pass : repeated_passes)
    names.push_back(pass.name);
  names.push_back(count_up_pass.name);
  for (const Pass& pass : final_passes)
    names.push_back(pass.name);
  return names;
}

void optimize(Program& program, support::PassManager& passes, Report& report) {
  Schedule(program, passes, report).run();
}

} // namespace pcfc::optimize
