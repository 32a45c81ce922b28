// The check that the plain form must pass after every pass.
#include "plain/program.h"

#include "plain/analysis/flow.h"
#include "plain/traverse.h"
#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

#include <functional>
#include <utility>

namespace pcfc::plain {
namespace {

class ScopeChecker {
public:
  explicit ScopeChecker(const Program& program)
      : program_(program), states_(program.locals.size()) {}

  void check(FunctionId function) {
    function_ = function;
    check_under(program_.functions[function].parameters, program_.functions[function].body);
  }

  [[noreturn]] void fail(std::string_view problem) const {
    support::bug(fmt::format("invalid plain form in `{}`: {}",
                             program_.functions[function_].label.name.str(), problem));
  }

private:
  enum class State : std::uint8_t { unbound, in_scope, ended };

  void check_under(llvm::ArrayRef<LocalId> locals, const Expr* body) {
    for (const LocalId local : locals)
      if (std::exchange(states_[local], State::in_scope) != State::unbound)
        fail(fmt::format("`{}` has two binders", program_.locals[local].name.str()));
    check(body);
    for (const LocalId local : locals)
      states_[local] = State::ended;
  }

  void check(const Expr* expr) {
    if (const auto* const local = expr->as<Local>();
        local != nullptr && states_[local->id] != State::in_scope)
      fail(fmt::format("`{}` is not in scope", program_.locals[local->id].name.str()));
    if (const auto* const call = expr->as<Call>();
        call != nullptr && call->arguments.size() > program_.arity(call->callee))
      fail("a call has more arguments than its callee has parameters");
    if (expr->is<Apply>() && expr->as<Apply>()->arguments.empty())
      fail("an application has no arguments");

    const ExprVector parts = children(expr);
    if (parts.empty())
      return;
    for (const Expr* const part : llvm::drop_end(parts))
      check(part);
    check_under(binders(expr), parts.back());
  }

  const Program& program_;
  support::IdVector<LocalId, State> states_;
  FunctionId function_;
};

/// The flow analysis is type inference without the occurs check, so only that check is left to do.
void check_types(const Program& program, const CallGraph& graph) {
  const Flow flow(program, graph);
  support::Graph parts(flow.size());
  for (std::uint32_t index = 0; index < flow.size(); ++index)
    if (const Class& type = flow[{index}]; type.sort != Sort::number)
      parts[index] = {type.left.index, type.right.index};
  const auto classes = llvm::to_vector(llvm::seq<std::uint32_t>(flow.size()));
  if (llvm::any_of(support::components_of(parts, classes),
                   std::mem_fn(&support::Component::has_cycle)))
    support::bug("the plain form is ill typed: a type contains itself");
}

} // namespace

void verify(const Program& program) {
  const CallGraph graph(program);
  ScopeChecker checker(program);
  for (const FunctionId function : graph.order()) {
    checker.check(function);
    if (program.arity(function) == 0 && graph.is_recursive(function))
      checker.fail("a constant refers to itself");
  }
  for (const Result& result : program.results)
    if (graph.references(result.entry) > 1)
      support::bug("invalid plain form: a result is called");
  check_types(program, graph);
}

} // namespace pcfc::plain
