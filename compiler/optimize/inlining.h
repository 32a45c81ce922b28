// Inlining: decides which calls the simplifier replaces by the callee's body.
#pragma once

#include "optimize/passes.h"

#include <cstddef>

namespace pcfc::optimize {

/// Moving a function to its only use is free. A copy must be small, and is paid for from the
/// program's budget by how much its caller has grown once it is simplified.
class InliningPolicy {
public:
  InliningPolicy(Context& context, const CallGraph& graph, Inlining inlining)
      : context_(context), graph_(graph), is_enabled_(inlining == Inlining::on) {}

  /// The call graph's counts hold for a function's body only on the first visit.
  void start_visit(FunctionId caller, bool is_first);
  void end_visit(const Expr* new_body);

  struct Site {
    /// It gives the callee a closure, a pair or further arguments.
    bool is_promising;
    /// It calls a closure by a name, which may have other uses.
    bool is_through_name;
    /// The inlined calls around it.
    std::size_t depth;
  };
  bool allows(FunctionId callee, Site site);

private:
  Context& context_;
  const CallGraph& graph_;
  bool is_enabled_;

  FunctionId caller_;
  bool is_first_visit_ = false;
  /// The caller's size, and that of the functions that have moved into it.
  std::size_t free_size_ = 0;
  /// The nodes that this visit may still copy.
  std::size_t fuel_ = 0;
};

} // namespace pcfc::optimize
