// The passes on the plain form. Each pass's file opens with its textbook name, what it requires,
// an example, and why it keeps divergence. All require a sequenced program, in which no thunk
// prints (see plain/analysis/effects.h). Each but `simplify` returns whether it changed the
// program, and leaves tidying up to `simplify`.
#pragma once

#include "optimize/context.h"
#include "support/pass_manager.h"

namespace pcfc::optimize {

enum class Inlining : bool { off, on };

void simplify(Context& context, Inlining inlining);

bool repeat_builders(Context& context);
bool raise_arities(Context& context);
bool untie_knots(Context& context);
bool specialize(Context& context);
bool drop_parameters(Context& context);
bool unpack(Context& context);
bool merge_zero_cases(Context& context);
bool solve_recurrences(Context& context);
bool flatten(Context& context);
/// `attempt` runs `flatten` and the later passes, and says whether `flatten` applied. Its work is
/// undone if the program would need more stack. Returns whether the work is kept.
bool try_flat_numbers(Context& context, support::PassManager& passes,
                      llvm::function_ref<bool()> attempt);
bool find_black_holes(Context& context);
bool count_up(Context& context);
bool inline_guards(Context& context);
bool accumulate(Context& context);
bool merge_calls(Context& context);
bool unroll(Context& context);
bool share(Context& context);

// Parts of `simplify`.

/// Each gives the rewritten `outer`, or null if the requirements in choices.cpp are not met.
const Expr* push_into_test(Context& context, const If& outer, support::Span span);
const Expr* push_into_subject(Context& context, const Split& outer, support::Span span);
const Expr* place_lets(Program& program, const Expr* body);

} // namespace pcfc::optimize
