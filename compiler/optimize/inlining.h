// Inlining: decides which calls the simplifier replaces by the callee's body, where the arguments
// can be simplified with it. Given `double x = x + x`, the call `double 3` becomes `3 + 3`, then 6.
// Requires: a small callee that is no loop breaker (the function chosen to cut a cycle of calls).
//
// Divergence is kept: each argument is bound by a lazy `let`, just as the call would bind it. A
// constant that is inlined stays in the lazy or strict position of its only use.
#pragma once

#include "optimize/passes.h"

#include <cstddef>

namespace pcfc::optimize {

/// Moving a function to its only use is free. A copied function must be small, and the program's
/// budget is charged with the caller's growth, measured after simplification.
class InliningPolicy {
public:
  InliningPolicy(Context& context, const CallGraph& graph, Inlining inlining)
      : context_(context), graph_(graph), is_enabled_(inlining == Inlining::on) {}

  /// A visit simplifies `caller` once. The call graph's use counts are valid only on the first.
  void start_visit(FunctionId caller, bool is_first);
  void end_visit(const Expr* new_body);

  struct Site {
    /// The call passes a closure, a pair, or more arguments than the callee has parameters.
    bool is_promising;
    /// The call goes through a variable that holds a closure, and the variable may have other uses.
    bool is_through_name;
    /// The number of inlined calls that enclose this call.
    std::size_t depth;
  };
  bool allows(FunctionId callee, Site site);

private:
  Context& context_;
  const CallGraph& graph_;
  bool is_enabled_;

  FunctionId caller_;
  bool is_first_visit_ = false;
  /// The size of the caller plus the functions moved into it. Only further growth is charged.
  std::size_t free_size_ = 0;
  /// The nodes that this visit may still copy.
  std::size_t fuel_ = 0;
};

} // namespace pcfc::optimize
