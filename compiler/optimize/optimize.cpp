#include "optimize/optimize.h"

#include "optimize/passes.h"
#include "plain/print.h"
#include "plain/program.h"

#include <llvm/ADT/STLExtras.h>

#include <array>
#include <functional>
#include <utility>

namespace pcfc::optimize {
namespace {

struct Pass {
  std::string_view name;
  bool (*run)(Context&);
  /// Whether the simplifier, which follows the pass, may inline.
  Inlining afterwards = Inlining::on;
  /// New loops have new parameters to drop and to unpack.
  bool makes_loops = false;
  /// The name of a part of the pass that can be turned off by itself.
  std::string_view part = {};
};

/// Each pass can make work for the others, so they take turns until none changes the program. No
/// inlining follows `recurrences`, since `zero-cases` needs the solved function's strict
/// parameters.
constexpr std::array repeated_passes{
    Pass{"arity", raise_arities},
    Pass{"untie", untie_knots},
    Pass{"specialize", specialize},
    Pass{"parameters", drop_parameters},
    Pass{.name = "unpack", .run = unpack, .part = "speculate"},
    Pass{"recurrences", solve_recurrences, Inlining::off},
    Pass{"zero-cases", merge_zero_cases},
};
constexpr unsigned most_rounds = 16;

constexpr Pass flatten_pass{"flatten", flatten};

/// These passes reshape the recursion that is left, which would hide it from the repeated passes.
constexpr std::array final_passes{
    Pass{"black-holes", find_black_holes},
    Pass{"count-up", count_up, Inlining::on, /*makes_loops=*/true},
    Pass{"share", share},
    Pass{"accumulate", accumulate},
    Pass{"guards", inline_guards, Inlining::on, /*makes_loops=*/true},
    Pass{"merge-calls", merge_calls},
    Pass{"unroll", unroll},
};

class Schedule {
public:
  Schedule(Program& program, support::PassManager& passes, Report& report)
      : context_(program, report), passes_(passes) {
    context_.may_speculate = passes.is_on("speculate");
    context_.may_specialize = passes.is_on("specialize");
  }

  void run() {
    run_simplifier(Inlining::on);
    run({"arity", repeat_builders});
    run_to_fixed_point();
    const bool is_flat = try_flat_numbers(context_, passes_, [&] {
      if (!run(flatten_pass))
        return false;
      run_to_fixed_point();
      run_final_passes();
      return true;
    });
    if (!is_flat)
      run_final_passes();
  }

private:
  void run_final_passes() {
    for (const Pass& pass : final_passes)
      if (run(pass) && pass.makes_loops)
        run_to_fixed_point();
    // What is still small is unrolled once more.
    run(final_passes.back());
  }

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
      passes_.update(pass.name, context_.program, [&] { changed = pass.run(context_); }, pass.part);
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
    // Most runs of a pass change nothing, and expressions are immutable.
    auto bodies =
        llvm::to_vector(llvm::map_range(context_.program.functions, std::mem_fn(&Function::body)));
    if (bodies != analysed_bodies_)
      context_.effects = Effects(context_.program);
    analysed_bodies_ = std::move(bodies);
    return passes_.is_on(pass) && context_.effects.is_sequenced();
  }

  Context context_;
  support::PassManager& passes_;
  /// The bodies of the functions when `context_.effects` was computed.
  llvm::SmallVector<const Expr*> analysed_bodies_;
};

} // namespace

std::vector<std::string_view> pass_names() {
  std::vector<std::string_view> names{"simplify", "inline"};
  for (const Pass& pass : repeated_passes) {
    names.push_back(pass.name);
    if (!pass.part.empty())
      names.push_back(pass.part);
  }
  names.push_back(flatten_pass.name);
  for (const Pass& pass : final_passes)
    names.push_back(pass.name);
  return names;
}

void optimize(Program& program, support::PassManager& passes, Report& report) {
  Schedule(program, passes, report).run();
}

} // namespace pcfc::optimize
