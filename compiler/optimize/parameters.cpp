// Dead-argument elimination and interprocedural constant propagation: removes the parameters that
// nothing needs, and those that always get the same constant, so that calls pass less.
// Requires: a parameter whose arguments are all known, so not one that a closure still waits for.
//
// If the only other call is `f x 7 0`,
//
//   f n m k = ifz n then m else f (n - 1) m (k + 1)
// becomes
//   f n = ifz n then 7 else f (n - 1)
//
// Divergence is kept. A dropped argument could reach only other dropped parameters, so nothing
// evaluated it. A constant argument is an atom, which is as lazy in the callee as in the caller.
#include "optimize/passes.h"
#include "optimize/signatures.h"
#include "plain/analysis/spread.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <utility>

namespace pcfc::optimize {
namespace {

/// Two analyses in one walk. A local is needed if it is used outside all arguments of known calls,
/// or in the argument for a needed parameter. Each call offers its arguments to the callee's
/// parameters, and a parameter is constant if every offer is the same constant.
class ParameterFacts {
public:
  ParameterFacts(const Context& context, const CallGraph& graph) : program_(context.program) {
    for (const FunctionId function : graph.order()) {
      const auto& parameters = program_.functions[function].parameters;
      parameters_.insert(parameters.begin(), parameters.end());
      // A function keeps its only parameter, or it would be a constant.
      if (context.is_entry(function) || parameters.size() == 1)
        for (const LocalId parameter : parameters)
          keep(parameter);
      survey(program_.functions[function].body, {});
    }
    needed_ = std::move(need_).close();
    while (!offers_.empty()) {
      const auto [parameter, value] = offers_.pop_back_val();
      offer(parameter, value);
    }
  }

  [[nodiscard]] bool is_needed(LocalId parameter) const { return needed_.contains(parameter); }
  /// Null unless the parameter always gets one constant.
  [[nodiscard]] const Expr* constant(LocalId parameter) const { return values_.lookup(parameter); }
  [[nodiscard]] bool stays(LocalId parameter) const {
    return is_needed(parameter) && constant(parameter) == nullptr;
  }

private:
  /// Marks `parameter` as needed and not constant, as when its callers are not all known.
  void keep(LocalId parameter) {
    need_.add(parameter);
    offers_.emplace_back(parameter, nullptr);
  }

  /// `receiver` is the parameter whose argument holds `expr`, if there is one.
  void survey(const Expr* expr, LocalId receiver) {
    if (const auto* const local = expr->as<Local>()) {
      if (receiver.valid())
        need_.add_edge(receiver, local->id);
      else
        need_.add(local->id);
    } else if (const auto* const call = expr->as<Call>()) {
      survey_call(*call);
    } else {
      for (const Expr* const child : children(expr))
        survey(child, receiver);
    }
  }

  void survey_call(const Call& call) {
    const auto& parameters = program_.functions[call.callee].parameters;
    for (const auto [argument, parameter] : llvm::zip(call.arguments, parameters)) {
      survey(argument, parameter);
      if (const auto* const local = argument->as<Local>();
          local != nullptr && parameters_.contains(local->id))
        passed_to_[local->id].push_back(parameter);
      else
        offers_.emplace_back(parameter,
                             argument->is_atom() && local == nullptr ? argument : nullptr);
    }
    // A closure's callers are not known.
    for (const LocalId parameter : llvm::drop_begin(parameters, call.arguments.size()))
      keep(parameter);
  }

  /// Records that `parameter` may get `value`. A null `value` means "not a constant".
  void offer(LocalId parameter, const Expr* value) {
    const auto [entry, is_new] = values_.try_emplace(parameter, value);
    if (!is_new) {
      if (entry->second == nullptr || (value != nullptr && same(entry->second, value)))
        return;
      entry->second = nullptr;
    }
    for (const LocalId next : passed_to_.lookup(parameter))
      offers_.emplace_back(next, entry->second);
  }

  const Program& program_;
  llvm::DenseSet<LocalId> parameters_;
  Spread need_;
  llvm::DenseSet<LocalId> needed_;
  /// The values that have yet to reach their parameters.
  llvm::SmallVector<std::pair<LocalId, const Expr*>> offers_;
  /// For each parameter, the parameters to which it is passed unchanged.
  llvm::DenseMap<LocalId, llvm::SmallVector<LocalId, 2>> passed_to_;
  llvm::DenseMap<LocalId, const Expr*> values_;
};

FunctionId with_fewer_parameters(Context& context, FunctionId function,
                                 const ParameterFacts& facts) {
  Program& program = context.program;
  llvm::SmallVector<LocalId> parameters;
  ExprVector arguments;
  for (const LocalId parameter : program.functions[function].parameters) {
    if (facts.stays(parameter)) {
      parameters.push_back(program.rename(parameter));
      arguments.push_back(program.use(parameters.back()));
    } else if (facts.is_needed(parameter)) {
      context.count(Rule::constant_parameter);
      arguments.push_back(facts.constant(parameter));
    } else {
      context.count(Rule::drop_parameter);
      // Nothing evaluates this parameter, so any term of its type will do.
      arguments.push_back(program.make(Diverge{}));
    }
  }
  return derive(program, function, parameters, arguments);
}

} // namespace

bool drop_parameters(Context& context) {
  Program& program = context.program;
  const CallGraph graph(program);
  const ParameterFacts facts(context, graph);
  const auto stays = [&](LocalId parameter) { return facts.stays(parameter); };
  llvm::DenseMap<FunctionId, FunctionId> narrowed;
  for (const FunctionId function : graph.order())
    if (!llvm::all_of(program.functions[function].parameters, stays))
      narrowed[function] = with_fewer_parameters(context, function, facts);
  if (narrowed.empty())
    return false;

  redirect_calls(program, graph, narrowed, [&](const Expr* expr, FunctionId narrower) {
    const Call& call = *expr->as<Call>();
    ExprVector arguments;
    for (const auto [argument, parameter] :
         llvm::zip(call.arguments, program.functions[call.callee].parameters))
      if (stays(parameter))
        arguments.push_back(argument);
    return call_derived(program, narrower, arguments, !program.is_closure(expr), expr->span);
  });
  return true;
}

} // namespace pcfc::optimize
