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
// and the call becomes `sum' 3 10`.
#include "optimize/passes.h"
#include "optimize/signatures.h"
#include "optimize/spread.h"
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

llvm::DenseSet<LocalId> find_qualified_parameters(const Program& program, const CallGraph& graph) {
  // The locals that are applied, here or by a callee, and the parameters that recursion changes.
  Spread called;
  Spread changing;
  for (const FunctionId function : graph.order()) {
    const auto& own = program.functions[function].parameters;
    const llvm::SmallDenseSet<LocalId> is_own(own.begin(), own.end());
    for_each_node(program.functions[function].body, [&](const Expr* expr) {
      if (const auto* const apply = expr->as<Apply>();
          apply != nullptr && apply->function->is<Local>())
        called.add(apply->function->as<Local>()->id);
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
  llvm::DenseSet<LocalId> qualified = std::move(called).close();
  for (const LocalId local : std::move(changing).close())
    qualified.erase(local);
  return qualified;
}

class Specializer {
public:
  explicit Specializer(Context& context)
      : context_(context), program_(context.program), graph_(program_),
        qualified_(find_qualified_parameters(program_, graph_)), waiting_(graph_.order()) {}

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
      return with_children(program_, expr, {value, rewrite(let->body)});
    }
    expr = map_children(program_, expr, [&](const Expr* child) { return rewrite(child); });
    if (expr->is<Apply>())
      return for_further_arguments(expr);
    return expr->is<Call>() ? for_closures(expr) : expr;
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
    for (const auto [index, argument] : llvm::enumerate(call.arguments)) {
      if (qualified_.contains(program_.functions[call.callee].parameters[index]))
        closures[index] = closure_of(argument);
      if (closures[index] == nullptr) {
        arguments.push_back(argument);
        continue;
      }
      const Call& closure = *closures[index]->as<Call>();
      arguments.append(closure.arguments.begin(), closure.arguments.end());
      wanted.closures.push_back({index, closure.callee, closure.arguments.size()});
    }
    if (wanted.closures.empty())
      return expr;
    const FunctionId copy = copy_for(wanted, [&] { return make_copy(expr, closures); });
    return copy.valid()
               ? call_derived(program_, copy, arguments, !program_.is_closure(expr), expr->span)
               : expr;
  }

  /// Copies the callee of `site`. The values that each closure captured become parameters.
  FunctionId make_copy(const Expr* site, Exprs closures) {
    const FunctionId original = site->as<Call>()->callee;
    llvm::SmallVector<LocalId> parameters;
    ExprVector arguments;
    for (const auto [closure, parameter] :
         llvm::zip(closures, program_.functions[original].parameters)) {
      if (closure == nullptr) {
        parameters.push_back(program_.rename(parameter));
        arguments.push_back(program_.use(parameters.back()));
        continue;
      }
      const Call& call = *closure->as<Call>();
      for (std::size_t index = 0; index < call.arguments.size(); ++index)
        parameters.push_back(program_.rename(program_.functions[call.callee].parameters[index]));
      const ExprVector captured =
          program_.uses(llvm::ArrayRef(parameters).take_back(call.arguments.size()));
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
  const llvm::DenseSet<LocalId> qualified_;
  std::vector<FunctionId> waiting_;
  llvm::DenseMap<LocalId, const Expr*> closures_;
  llvm::DenseSet<FunctionId> paid_for_;
  bool changed_ = false;
};

} // namespace

bool specialize(Context& context) {
  return Specializer(context).run();
}

} // namespace pcfc::optimize
