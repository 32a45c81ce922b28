// Tuple flattening, or worker/wrapper: passes a pair as its two components, so that no pair is
// allocated. Each run spreads one level of a nested tuple.
// Requires: a parameter, or the argument of a class of functions, that spreading.h chooses.
//
//   f p = let <a, b> = p in … f <a - 1, b> … apply k p
// becomes
//   f a b = … f (a - 1) b … apply k a b
//
// and every closure that can be `k` takes two arguments too. A pair that stays in a variable is
// opened where it is bound, if that takes a split out of a lazy operand, which may then need no
// thunk. So is a built component: the lowering returns a nested pair in registers only if every
// split opens it.
//
// Divergence is kept. Each new split is of a pair that may be speculated at that place, because the
// pair is needed or built (see plain/analysis/evaluation.h). The components stay lazy.
#include "optimize/passes.h"
#include "optimize/spreading.h"

#include <llvm/ADT/STLExtras.h>

#include <map>
#include <vector>

namespace pcfc::optimize {
namespace {

/// For each parameter or argument, whether it is spread.
using Convention = std::vector<bool>;

class Unpacker {
public:
  explicit Unpacker(Context& context)
      : context_(context), program_(context.program), analysis_(program_),
        spreading_(analysis_, context.may_speculate) {}

  bool run() {
    for (const FunctionId id : analysis_.graph.order()) {
      Place place = spreading_.start_of(id);
      const Function function = program_.functions[id];
      const Expr* body = rewrite(place, function.body);
      for (const LocalId parameter : function.parameters)
        if (spreading_.is_split_lazily(parameter))
          body = open(place, parameter, body);
      program_.functions[id].body = body;
    }
    for (const FunctionId function : llvm::make_first_range(versions_))
      define_versions(function);
    return changed_;
  }

private:
  /// A function that stands for another, with some parameters spread.
  struct Version {
    FunctionId id;
    /// What its parameters give the other function.
    ExprVector arguments;
  };

  void count(Rule rule) {
    context_.count(rule);
    changed_ = true;
  }

  const Expr* rewrite(Place& place, const Expr* original) {
    const Expr* const expr = place.map_children(
        program_, original, [&](const Expr* child) { return rewrite(place, child); });
    if (const auto* const call = expr->as<Call>()) {
      const Convention convention = convention_of(original);
      return version_of(call->callee, convention).id == call->callee
                 ? expr
                 : call_version(call->callee, convention, call->arguments, expr->span);
    }
    if (const auto* const apply = expr->as<Apply>()) {
      const Convention convention = convention_of(
          analysis_.flow.of(original->as<Apply>()->function), apply->arguments.size());
      if (!llvm::is_contained(convention, true))
        return expr;
      count(Rule::unpack_argument);
      // The copies that `specialize` remembers may be dead, and so keep their old types.
      context_.specializations.clear();
      return spread(apply->arguments, convention, expr->span,
                    [&](Exprs arguments) { return Apply{apply->function, arguments}; });
    }
    return binders(expr).empty() ? expr : open_binders(place, expr);
  }

  const Expr* open_binders(Place& place, const Expr* binder) {
    const std::size_t start = place.mark();
    place.enter_tails(binder);
    const Expr* body = tails(binder).front();
    for (const LocalId local : binders(binder))
      if (spreading_.is_split_lazily(local) ||
          (binder->is<Split>() && spreading_.spreads(local) && !place.is_needed(local)))
        body = open(place, local, body);
    place.rewind(start);
    return with_children(program_, binder, {children(binder).front(), body});
  }

  /// Splits `local` in front of `body`, if it may. The simplifier then removes the later splits.
  const Expr* open(const Place& place, LocalId local, const Expr* body) {
    const Expr* const pair = program_.use(local);
    if (!spreading_.is_flat(local) || !place.may_speculate(pair))
      return body;
    count(Rule::speculate);
    const auto [first, second] = components_of(local);
    return program_.make(Split{first, second, pair, body}, pair->span);
  }

  /// Two fresh locals, with the names that the program gives the components, if it does.
  std::pair<LocalId, LocalId> components_of(LocalId pair) {
    const Split* const split = spreading_.split_of(pair);
    return {program_.rename(split != nullptr ? split->first : pair),
            program_.rename(split != nullptr ? split->second : pair)};
  }

  [[nodiscard]] Convention convention_of(FunctionId function) const {
    Convention convention;
    for (const LocalId parameter : program_.functions[function].parameters)
      convention.push_back(spreading_.spreads(parameter));
    return convention;
  }

  [[nodiscard]] Convention convention_of(ClassId type, std::size_t arguments) const {
    Convention convention;
    for (; convention.size() < arguments; type = analysis_.flow[type].right)
      convention.push_back(spreading_.spreads_argument(type));
    return convention;
  }

  /// A closure may never be called, so it spreads only those of its own pairs that are built.
  [[nodiscard]] Convention convention_of(const Expr* call) const {
    const auto [callee, arguments] = *call->as<Call>();
    if (!program_.is_closure(call))
      return convention_of(callee);
    Convention convention;
    for (const LocalId parameter :
         llvm::ArrayRef(program_.functions[callee].parameters).take_front(arguments.size()))
      convention.push_back(spreading_.spreads(parameter) && spreading_.is_built(parameter));
    llvm::append_range(convention, convention_of(analysis_.flow.of(call),
                                                 program_.arity(callee) - arguments.size()));
    return convention;
  }

  /// The node that `make` gives for the spread arguments, under the splits that spread them.
  const Expr* spread(Exprs arguments, const Convention& convention, support::Span span,
                     llvm::function_ref<Node(Exprs)> make) {
    llvm::SmallVector<Split> splits;
    ExprVector parts;
    for (const auto [argument, is_spread] : llvm::zip(arguments, convention)) {
      if (is_spread) {
        const Label label{"t", argument->span};
        splits.push_back({program_.add_local(label), program_.add_local(label), argument, nullptr});
        parts.append(program_.uses({splits.back().first, splits.back().second}));
      } else {
        parts.push_back(argument);
      }
    }
    const Expr* result = program_.make(make(parts), span);
    for (Split split : llvm::reverse(splits)) {
      split.body = result;
      result = program_.make(split, span);
    }
    return result;
  }

  const Expr* call_version(FunctionId function, const Convention& convention, Exprs arguments,
                           support::Span span) {
    const FunctionId callee = version_of(function, convention).id;
    return spread(arguments, convention, span, [&](Exprs parts) { return Call{callee, parts}; });
  }

  /// Declares the version, if it is new. With nothing spread, that is `original` itself.
  const Version& version_of(FunctionId original, const Convention& convention) {
    Version& version = versions_[original][convention];
    if (version.id.valid())
      return version;
    Function function = program_.functions[original];
    if (!llvm::is_contained(convention, true))
      return version = {original, program_.uses(function.parameters)};
    count(Rule::unpack_parameter);
    for (const auto [parameter, is_spread] :
         llvm::zip(std::exchange(function.parameters, {}), convention)) {
      if (is_spread) {
        const auto [first, second] = components_of(parameter);
        function.parameters.append({first, second});
        version.arguments.push_back(program_.make(Pair{program_.use(first), program_.use(second)},
                                                  program_.locals[parameter].span));
      } else {
        function.parameters.push_back(program_.rename(parameter));
        version.arguments.push_back(program_.use(function.parameters.back()));
      }
    }
    version.id = program_.functions.add(function);
    return version;
  }

  /// One version, the worker, gets the body. Any others are wrappers, which call the worker.
  void define_versions(FunctionId original) {
    const auto& versions = versions_[original];
    const Convention convention =
        versions.size() == 1 ? versions.begin()->first : convention_of(original);
    const Version& worker = version_of(original, convention);
    if (worker.id != original)
      program_.functions[worker.id].body = unfold(program_, original, worker.arguments);
    for (const Version& wrapper : llvm::make_second_range(versions))
      if (wrapper.id != worker.id)
        program_.functions[wrapper.id].body = call_version(original, convention, wrapper.arguments,
                                                           program_.functions[original].label.span);
  }

  Context& context_;
  Program& program_;
  const Analysis analysis_;
  const Spreading spreading_;
  std::map<FunctionId, std::map<Convention, Version>> versions_;
  bool changed_ = false;
};

} // namespace

bool unpack(Context& context) {
  bool has_splits = false;
  for (const CallGraph graph(context.program); const FunctionId function : graph.order())
    for_each_node(context.program.functions[function].body,
                  [&](const Expr* expr) { has_splits |= expr->is<Split>(); });
  return has_splits && Unpacker(context).run();
}

} // namespace pcfc::optimize
