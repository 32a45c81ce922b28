// The worker/wrapper transformation: passes a pair as its two components, so no pair is allocated.
// Requires: a parameter that the function takes apart, and that may be speculated at the function's
// start (see plain/analysis/evaluation.h).
//
//   f p = let <a, b> = p in … f <a - 1, b>
// becomes
//   f p = let <a, b> = p in worker a b
//   worker a b = … worker (a - 1) b
//
// Divergence is kept: the split moves from the function's start to just before the call, where the
// same runs reach it. The components stay lazy.
#include "optimize/passes.h"
#include "optimize/signatures.h"
#include "plain/analysis/built_pairs.h"
#include "plain/analysis/evaluation.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

constexpr std::size_t most_parameters = 16;

class Unpacker {
public:
  explicit Unpacker(Context& context) : context_(context), program_(context.program) {}

  bool run() {
    const CallGraph graph(program_);
    llvm::DenseSet<FunctionId> called;
    for (const FunctionId function : graph.order())
      for_each_node(program_.functions[function].body, [&](const Expr* expr) {
        if (const auto* const split = expr->as<Split>();
            split != nullptr && split->subject->is<Local>())
          splits_.try_emplace(split->subject->as<Local>()->id, split);
        else if (const Call* const call = program_.as_full_call(expr))
          called.insert(call->callee);
      });
    if (splits_.empty())
      return false;

    const Analysis analysis(program_);
    const BuiltPairs built(analysis);
    llvm::DenseMap<FunctionId, FunctionId> workers;
    for (const FunctionId function : graph.order())
      if (called.contains(function) && program_.arity(function) < most_parameters &&
          choose_parameters(function, Place(analysis, function, built)))
        workers[function] = make_worker(function);

    // Closures still refer to the original function, which becomes a wrapper that calls the worker.
    redirect_calls(program_, graph, workers, [&](const Expr* call, FunctionId worker) {
      return program_.is_closure(call) ? call : call_worker(*call->as<Call>(), worker, call->span);
    });
    for (const FunctionId function : graph.order()) {
      if (const FunctionId worker = workers.lookup(function); worker.valid()) {
        Function& wrapper = program_.functions[function];
        wrapper.body =
            call_worker({function, program_.uses(wrapper.parameters)}, worker, wrapper.label.span);
      }
    }
    return !workers.empty();
  }

private:
  /// Keeps in `splits_` only the parameters that are to be unpacked, and says if there are any.
  bool choose_parameters(FunctionId function, const Place& start) {
    bool has_any = false;
    for (const LocalId parameter : program_.functions[function].parameters) {
      const Split* const split = splits_.lookup(parameter);
      if (split != nullptr && start.may_speculate(split->subject))
        has_any = true;
      else
        splits_.erase(parameter);
    }
    return has_any;
  }

  FunctionId make_worker(FunctionId function) {
    llvm::SmallVector<LocalId> parameters;
    ExprVector arguments;
    const auto add = [&](LocalId like) {
      parameters.push_back(program_.rename(like));
      return program_.use(parameters.back());
    };
    for (const LocalId parameter : program_.functions[function].parameters) {
      const Split* const split = splits_.lookup(parameter);
      if (split != nullptr)
        context_.count(Rule::unpack_parameter);
      arguments.push_back(split == nullptr
                              ? add(parameter)
                              : program_.make(Pair{add(split->first), add(split->second)},
                                              program_.locals[parameter].span));
    }
    return derive(program_, function, parameters, arguments);
  }

  const Expr* call_worker(const Call& call, FunctionId worker, support::Span span) {
    llvm::SmallVector<Split> splits;
    ExprVector arguments;
    for (const auto [argument, parameter] :
         llvm::zip(call.arguments, program_.functions[call.callee].parameters)) {
      if (const Split* const split = splits_.lookup(parameter)) {
        splits.push_back(
            {program_.rename(split->first), program_.rename(split->second), argument, nullptr});
        arguments.append(program_.uses({splits.back().first, splits.back().second}));
      } else {
        arguments.push_back(argument);
      }
    }
    const Expr* result = program_.make(Call{worker, arguments}, span);
    for (Split split : llvm::reverse(splits)) {
      split.body = result;
      result = program_.make(split, span);
    }
    return result;
  }

  Context& context_;
  Program& program_;
  /// For each local that is taken apart, one of the splits that do so.
  llvm::DenseMap<LocalId, const Split*> splits_;
};

} // namespace

bool unpack_parameters(Context& context) {
  return Unpacker(context).run();
}

} // namespace pcfc::optimize
