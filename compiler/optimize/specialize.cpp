// Function specialisation, or cloning: copies a function for the closures that it is given, so that
// the copy calls them directly, or for the further arguments that its result is applied to.
// Requires: room in the budget. A closure's parameter must be applied, here or by a callee, and
// recursion must pass it on unchanged, or else each copy would ask for another copy.
//
// For `sum (scale 3) 10`,
//
//   sum f n = … f n + sum f (n - 1)
// gets the copy
//   sum' k n = … scale k n + sum' k (n - 1)
//
// and the call becomes `sum' 3 10`. A copy takes each variable once, however many closures captured
// it. Otherwise a chain of closures over one variable would gain a parameter at each link.
//
// Divergence is kept. A known closure is a value already, and what it captured stays lazy. Further
// arguments go only to a call that was applied to them at once.
#include "optimize/passes.h"
#include "optimize/signatures.h"
#include "plain/analysis/spread.h"
#include "plain/traverse.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <utility>
#include <vector>

namespace pcfc::optimize {
namespace {

constexpr std::size_t largest_copied = 2000;
/// The nodes that a copy grows by for each closure, which it rebuilds from its parameters.
constexpr std::size_t nodes_per_closure = 4;

struct ParameterUses {
  /// The locals that are applied, here or by a callee.
  llvm::DenseSet<LocalId> called;
  /// The parameters that recursion changes.
  llvm::DenseSet<LocalId> changing;
};

const Local* local_applied_by(const Expr* expr) {
  return expr->is<Apply>() || expr->is<Knot>() ? children(expr).front()->as<Local>() : nullptr;
}

ParameterUses find_parameter_uses(const Program& program, const CallGraph& graph) {
  Spread called;
  Spread changing;
  for (const FunctionId function : graph.order()) {
    const auto& own = program.functions[function].parameters;
    const llvm::SmallDenseSet<LocalId> is_own(own.begin(), own.end());
    for_each_node(program.functions[function].body, [&](const Expr* expr) {
      if (const Local* const applied = local_applied_by(expr))
        called.add(applied->id);
      const auto* const call = expr->as<Call>();
      if (call == nullptr)
        return;
      const bool recurs = graph.in_one_group(function, call->callee);
      for (const auto [argument, parameter] :
           llvm::zip(call->arguments, program.functions[call->callee].parameters)) {
        const auto* const local = argument->as<Local>();
        if (local != nullptr)
          called.add_edge(parameter, local->id);
        if (recurs && local != nullptr && is_own.contains(local->id))
          changing.add_edge(local->id, parameter);
        else if (recurs && !(argument->is_atom() && argument->is<Call>()))
          changing.add(parameter);
      }
    });
  }
  return {std::move(called).close(), std::move(changing).close()};
}

class Specializer {
public:
  explicit Specializer(Context& context)
      : context_(context), program_(context.program), graph_(program_),
        uses_(find_parameter_uses(program_, graph_)), waiting_(graph_.order()) {}

  bool run() {
    while (!waiting_.empty()) {
      const FunctionId function = waiting_.back();
      waiting_.pop_back();
      const Expr* const body = rewrite(program_.functions[function].body);
      program_.functions[function].body = body;
    }
    return changed_;
  }

private:
  const Expr* rewrite(const Expr* expr) {
    if (const auto* const let = expr->as<Let>()) {
      const Expr* const value = rewrite(let->value);
      const Expr* const closure = closure_of(value);
      if (closure != nullptr && has_only_atoms(closure))
        closures_[let->local] = closure;
      if (const auto* const local = value->as<Local>())
        aliases_[let->local] = first_name(local->id);
      return with_children(program_, expr, {value, rewrite(let->body)});
    }
    expr = map_children(program_, expr, [&](const Expr* child) { return rewrite(child); });
    if (expr->is<Apply>())
      return for_further_arguments(expr);
    return expr->is<Call>() ? for_closures(expr) : expr;
  }

  /// The local that `local` is another name for, or else itself.
  [[nodiscard]] LocalId first_name(LocalId local) const {
    const LocalId earlier = aliases_.lookup(local);
    return earlier.valid() ? earlier : local;
  }

  /// Null unless the expression is known to be a closure.
  [[nodiscard]] const Expr* closure_of(const Expr* expr) const {
    if (const auto* const local = expr->as<Local>())
      return closures_.lookup(local->id);
    if (program_.is_constant(expr)) {
      expr = program_.functions[expr->as<Call>()->callee].body;
      if (!has_only_atoms(expr))
        return nullptr;
    }
    return program_.is_closure(expr) ? expr : nullptr;
  }

  const Expr* for_further_arguments(const Expr* expr) {
    const Apply& apply = *expr->as<Apply>();
    const Call* const call = program_.as_full_call(apply.function);
    // A copy from this round waits until it is simplified: its arity may yet be raised.
    if (call == nullptr || call->arguments.empty() || graph_.references(call->callee) == 0)
      return expr;
    const FunctionId copy =
        copy_for({.original = call->callee, .further_arguments = apply.arguments.size()}, [&] {
          context_.count(Rule::specialize_call);
          return with_more_parameters(program_, call->callee, apply.arguments.size());
        });
    if (!copy.valid())
      return expr;
    return program_.apply(program_.make(Call{copy, call->arguments}, expr->span), apply.arguments,
                          expr->span);
  }

  const Expr* for_closures(const Expr* expr) {
    const Call& call = *expr->as<Call>();
    Specialization wanted{.original = call.callee};
    ExprVector closures(program_.arity(call.callee));
    ExprVector arguments;
    // For each variable, the position of the parameter that holds it in the copy.
    llvm::SmallDenseMap<LocalId, std::size_t> holders;
    const auto pass_once = [&](const Expr* value) {
      std::size_t holder = arguments.size();
      if (const auto* const local = value->as<Local>())
        holder = holders.try_emplace(first_name(local->id), holder).first->second;
      if (holder == arguments.size())
        arguments.push_back(value);
      else
        wanted.repeats.emplace(arguments.size() + wanted.repeats.size(), holder);
    };
    for (const auto [index, argument] : llvm::enumerate(call.arguments)) {
      const LocalId parameter = program_.functions[call.callee].parameters[index];
      if (uses_.changing.contains(parameter)) {
        arguments.push_back(argument);
        continue;
      }
      if (uses_.called.contains(parameter))
        closures[index] = closure_of(argument);
      if (closures[index] == nullptr) {
        pass_once(argument);
        continue;
      }
      const Call& closure = *closures[index]->as<Call>();
      llvm::for_each(closure.arguments, pass_once);
      wanted.closures.push_back({index, closure.callee, closure.arguments.size()});
    }
    if (wanted.closures.empty())
      return expr;
    const FunctionId copy = copy_for(wanted, [&] { return make_copy(expr, closures, wanted); });
    return copy.valid()
               ? call_derived(program_, copy, arguments, !program_.is_closure(expr), expr->span)
               : expr;
  }

  /// Copies the callee of `site`. The values that each closure captured become parameters.
  FunctionId make_copy(const Expr* site, Exprs closures, const Specialization& wanted) {
    const FunctionId original = wanted.original;
    llvm::SmallVector<LocalId> parameters;
    std::size_t position = 0;
    const auto receive = [&](LocalId model) {
      if (const auto repeat = wanted.repeats.find(position++); repeat != wanted.repeats.end())
        return program_.use(parameters[repeat->second]);
      parameters.push_back(program_.rename(model));
      return program_.use(parameters.back());
    };
    ExprVector arguments;
    for (const auto [closure, parameter] :
         llvm::zip(closures, program_.functions[original].parameters)) {
      if (closure == nullptr) {
        arguments.push_back(receive(parameter));
        continue;
      }
      const Call& call = *closure->as<Call>();
      ExprVector captured;
      for (std::size_t index = 0; index < call.arguments.size(); ++index)
        captured.push_back(receive(program_.functions[call.callee].parameters[index]));
      arguments.push_back(program_.make(Call{call.callee, captured}, closure->span));
      context_.remark(site->span, fmt::format("specialised `{}` for the function given as `{}`",
                                              program_.functions[original].label.name.str(),
                                              program_.locals[parameter].name.str()));
    }
    context_.count(Rule::specialize_closure);
    return derive(program_, original, parameters, arguments);
  }

  /// Finds or makes the copy. Invalid if the function is too large or the budget is spent.
  FunctionId copy_for(const Specialization& wanted, llvm::function_ref<FunctionId()> make) {
    FunctionId& copy = context_.specializations[wanted];
    // An earlier copy with no callers left returns to the program, so it is paid for again.
    if (!copy.valid() || (graph_.references(copy) == 0 && !paid_for_.contains(copy))) {
      const FunctionId model = copy.valid() ? copy : wanted.original;
      const std::size_t cost = size(program_.functions[model].body, largest_copied);
      if (cost == largest_copied ||
          !context_.spend(cost + (nodes_per_closure * wanted.closures.size())))
        return {};
      if (!copy.valid())
        copy = make();
      paid_for_.insert(copy);
      waiting_.push_back(copy);
    }
    changed_ = true;
    return copy;
  }

  Context& context_;
  Program& program_;
  const CallGraph graph_;
  const ParameterUses uses_;
  std::vector<FunctionId> waiting_;
  llvm::DenseMap<LocalId, const Expr*> closures_;
  llvm::DenseMap<LocalId, LocalId> aliases_;
  llvm::DenseSet<FunctionId> paid_for_;
  bool changed_ = false;
};

} // namespace

bool specialize(Context& context) {
  return Specializer(context).run();
}

} // namespace pcfc::optimize
