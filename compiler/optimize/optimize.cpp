#include "optimize/optimize.h"

#include "lrec/plain/read_back.h"
#include "lrec/plain/to_linear.h"
#include "lrec/verify.h"
#include "optimize/fold_encodings.h"
#include "optimize/passes.h"

#include <array>
#include <utility>

namespace pcfc::optimize {
namespace {

struct Pass {
  std::string_view name;
  bool (*run)(Context&);
  /// Whether what it makes may be inlined at once.
  bool is_finished = true;
};

/// Each can open the way for the others, so they take turns until none has work left. A solved
/// recurrence loses its zero cases before it is inlined, while its parameters' strictness is plain.
constexpr std::array repeated_passes{
    Pass{"arity", raise_arities},
    Pass{"specialize", specialize},
    Pass{"parameters", drop_parameters},
    Pass{"unpack", unpack_parameters},
    Pass{"recurrences", solve_recurrences, false},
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

class Pipeline {
public:
  Pipeline(Program& program, const Options& options, Report& report, support::PassTimer& timer)
      : context_(program, report), options_(options), timer_(timer) {}

  void run() {
    tidy_up(true);
    settle();
    // The new loops have new parameters to drop and to unpack.
    if (run(count_up_pass))
      settle();
    for (const Pass& pass : final_passes)
      run(pass);
  }

private:
  void settle() {
    bool changed = true;
    for (unsigned round = 0; changed && round < most_rounds; ++round) {
      changed = false;
      for (const Pass& pass : repeated_passes)
        changed |= run(pass);
      if (changed)
        tidy_up(true);
    }
  }

  bool run(const Pass& pass) {
    const bool changed = is_on(pass.name) && timer_.run(pass.name, [&] {
      const bool did_work = pass.run(context_);
      if (did_work)
        verify();
      return did_work;
    });
    if (changed)
      tidy_up(pass.is_finished);
    return changed;
  }

  void tidy_up(bool may_inline) {
    if (is_on("simplify"))
      timer_.run("simplify", [&] {
        simplify(context_, may_inline && is_on("inline"));
        verify();
      });
  }

  void verify() const {
    if (options_.verify_each)
      lrec::verify(to_linear(context_.program));
  }

  [[nodiscard]] bool is_on(std::string_view pass) const {
    return !options_.disabled.contains(pass);
  }

  Context context_;
  const Options& options_;
  support::PassTimer& timer_;
};

} // namespace

std::vector<std::string_view> pass_names() {
  std::vector<std::string_view> names{"fold-encodings", "simplify", "inline"};
  for (const Pass& pass : repeated_passes)
    names.push_back(pass.name);
  names.push_back(count_up_pass.name);
  for (const Pass& pass : final_passes)
    names.push_back(pass.name);
  return names;
}

lrec::Program optimize(lrec::Program program, const Options& options, Report& report,
                       support::PassTimer& timer) {
  if (!options.disabled.contains("fold-encodings"))
    timer.run("fold-encodings", [&] {
      program = fold_encodings(std::move(program), report);
      if (options.verify_each)
        lrec::verify(program);
    });
  Program plain = timer.run("read-back", [&] { return read_back(program); });
  program = {};
  Pipeline(plain, options, report, timer).run();
  return timer.run("linearize", [&] { return to_linear(plain); });
}

} // namespace pcfc::optimize
