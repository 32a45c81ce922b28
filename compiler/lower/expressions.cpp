// The register code of each kind of expression.
#include "lower/function_builder.h"

#include "lower/formula.h"
#include "plain/analysis/evaluation.h"
#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

#include <functional>

namespace pcfc::lower {
namespace {

/// A target that is still a label: see FunctionBuilder::complete.
BlockId unresolved(std::size_t label) {
  return {static_cast<std::uint32_t>(label)};
}

/// Whether, from left to right in `let.body`, a recursive call returns before `let.local` is used.
/// A search that is cut short says yes, since a thunk costs only a constant.
bool recurs_before_use(const plain::CallGraph& graph, plain::FunctionId function,
                       const plain::Let& let) {
  constexpr unsigned most_steps = 200;
  unsigned steps = 0;
  const auto search = [&](const auto& self, const plain::Expr* expr) -> std::optional<bool> {
    if (expr->is_local(let.local))
      return false;
    if (++steps > most_steps)
      return true;
    for (const plain::Expr* const child : plain::children(expr))
      if (const std::optional<bool> answer = self(self, child))
        return answer;
    const auto* const call = expr->as<plain::Call>();
    return call != nullptr && graph.in_one_group(call->callee, function) ? std::optional(true)
                                                                         : std::nullopt;
  };
  return search(search, let.body).value_or(false);
}

} // namespace

FunctionBuilder::Value FunctionBuilder::delay(const Expr* expr) {
  if (const auto* const local = expr->as<plain::Local>())
    return look_up(local->id);
  if (source_.is_constant(expr))
    return {.whole = emit(Static{program_.definition(expr->as<plain::Call>()->callee)},
                          content_of(flow_.of(expr))),
            .is_evaluated = false};
  if (is_value(source_, expr) && has_ready_components(expr))
    return expr->is<plain::Pair>() ? make_pair(expr, /*may_evaluate=*/false)
                                   : compute(expr, nullptr);
  return {.whole = make_thunk(expr), .is_evaluated = false};
}

// A pair that is built early has lazy components. So a pair stays a thunk if that saves the thunk
// of a strict component.
bool FunctionBuilder::has_ready_components(const Expr* expr) const {
  const auto* const pair = expr->as<plain::Pair>();
  return pair == nullptr || ((!strictness_.is_strict(flow_.of(expr), 0) || is_ready(pair->first)) &&
                             (!strictness_.is_strict(flow_.of(expr), 1) || is_ready(pair->second)));
}

bool FunctionBuilder::is_ready(const Expr* expr) const {
  const auto holds_value = [&](plain::LocalId local) {
    const Value* const value = values_.find(local);
    return value != nullptr && value->is_evaluated;
  };
  return needs_no_thunk(source_, flow_, expr) &&
         (program_.known.is_cheaply_eager || !expr->is<plain::Arithmetic>()) &&
         plain::Place(source_, holds_value).ends(expr) && has_ready_components(expr);
}

// A lazy value that is forced in tail position takes no stack. Evaluating it early does take a
// frame, which on a tail cycle (plain/analysis/value_flow.h) would turn a loop into a deep
// recursion. So on a tail cycle, evaluate early only while the stack is shallow.
FunctionBuilder::Value FunctionBuilder::prepare(const Expr* expr, Holder holder, bool is_strict) {
  if (!is_strict)
    return delay(expr);
  return program_.known.values.continues_tail_cycle(owner_, holder, expr) ? evaluate_if_room(expr)
                                                                          : evaluate(expr);
}

// A strict `let` stays lazy if its value may be a big number and a recursive call comes before the
// first use. Otherwise every frame of the recursion would hold a big number.
bool FunctionBuilder::is_evaluated_at_once(const Expr* binder) const {
  const plain::Let& let = *binder->as<plain::Let>();
  const plain::CallGraph& graph = program_.known.graph;
  if (!strictness_.is_strict(binder, 0))
    return false;
  return !waits_for_recursion_ || is_small(let.value) || graph.recurs(owner_, let.value) ||
         !recurs_before_use(graph, owner_, let);
}

FunctionBuilder::Value FunctionBuilder::evaluate_if_room(const Expr* expr) {
  if (lacks_room_ || (expr->is<plain::Local>() && is_ready(expr)))
    return delay(expr);
  const std::size_t shallow = add_label();
  const std::size_t deep = add_label();
  const Exit join{.label = add_label(), .type = flow_.of(expr), .is_boxed = true};
  emit({.operation = Branch{unresolved(shallow), unresolved(deep)},
        .operands = {emit(HasRoom{}, Content::word)}});
  finish_in_block(shallow, expr, join);

  const std::size_t scope = values_.mark();
  const llvm::SaveAndRestore is_deep(lacks_room_, true);
  start_block(deep);
  leave(delay(expr), join);
  values_.rewind(scope);

  const RegisterId value = add_register(join.type);
  start_block(*join.label, {value});
  return {.whole = value, .is_evaluated = false};
}

RegisterId FunctionBuilder::pass(const Expr* expr, Holder holder, bool is_strict) {
  const Value value = prepare(expr, holder, is_strict);
  const auto* const local = expr->as<plain::Local>();
  return local != nullptr && !value.whole.valid() ? boxed(local->id) : box(value, flow_.of(expr));
}

FunctionBuilder::Value FunctionBuilder::make_pair(const Expr* expr, bool may_evaluate) {
  const ClassId type = flow_.of(expr);
  Value pair;
  for (const auto [position, part] : llvm::enumerate(children(expr))) {
    const Holder holder = program_.known.values.of(type, position);
    const bool is_strict = may_evaluate && strictness_.is_strict(type, position);
    pair.parts.push_back(
        program_.known.spreads(type, position)
            ? prepare(part, holder, is_strict)
            : Value{.whole = pass(part, holder, is_strict), .is_evaluated = false});
  }
  return pair;
}

FunctionBuilder::Value FunctionBuilder::force_local(plain::LocalId local) {
  const Value lazy = look_up(local);
  if (lazy.is_evaluated)
    return lazy;
  const Value value = force(lazy, flow_.of(local));
  bind(local, value);
  return value;
}

FunctionBuilder::Value FunctionBuilder::evaluate(const Expr* expr) {
  expr = bind_prefix(expr);
  if (is_quick_choice(source_, expr) &&
      llvm::all_of(children(expr), [&](const Expr* it) { return is_ready(it); }))
    return force(delay(expr), flow_.of(expr));
  if (!expr->is<plain::If>() && !expr->is<plain::Let>() && !expr->is<plain::Diverge>())
    return compute(expr, nullptr);
  const std::size_t join = add_label();
  finish(expr, {.label = join, .type = flow_.of(expr)});
  Registers parameters;
  const Value value = receive(flow_.of(expr), parameters);
  start_block(join, parameters);
  return value;
}

const plain::Expr* FunctionBuilder::bind_prefix(const Expr* expr) {
  while (true) {
    if (const auto* const let = expr->as<plain::Let>()) {
      if (program_.is_join_point(let->local))
        return expr;
      bind(let->local,
           prepare(let->value, plain::ValueFlow::of(let->local), is_evaluated_at_once(expr)));
      expr = let->body;
    } else if (const auto* const split = expr->as<plain::Split>()) {
      const Value pair = unbox(evaluate(split->subject), flow_.of(split->subject));
      if (const auto* const local = split->subject->as<plain::Local>())
        bind(local->id, pair);
      bind(split->first, pair.parts[0]);
      bind(split->second, pair.parts[1]);
      expr = split->body;
    } else if (const auto* const seq = expr->as<plain::Seq>()) {
      evaluate(seq->subject);
      expr = seq->body;
    } else {
      return expr;
    }
  }
}

void FunctionBuilder::finish(const Expr* expr, const Exit& exit) {
  expr = bind_prefix(expr);
  const auto* const local = expr->as<plain::Local>();
  if (const auto* const let = expr->as<plain::Let>()) {
    // The only `let` at which bind_prefix stops is a join point.
    const std::size_t join = joins_[let->local] = add_label();
    const std::size_t scope = values_.mark();
    finish(let->body, exit);
    values_.rewind(scope);
    finish_in_block(join, let->value, exit);
  } else if (const auto* const branch = expr->as<plain::If>()) {
    const RegisterId test = evaluate(branch->test).whole;
    const std::size_t zero = add_label();
    const std::size_t positive = add_label();
    emit({.operation = Branch{unresolved(zero), unresolved(positive)}, .operands = {test}});
    finish_in_block(zero, branch->zero, exit);
    finish_in_block(positive, branch->positive, exit);
  } else if (expr->is<plain::Diverge>()) {
    span_ = expr->span != support::Span() ? expr->span : span_;
    emit({.operation = Diverge{}});
  } else if (local != nullptr && joins_.contains(local->id)) {
    emit({.operation = Jump{unresolved(joins_.lookup(local->id))}});
  } else if (const Value value = compute(expr, &exit); value.exists()) {
    leave(value, exit);
  }
}

void FunctionBuilder::finish_in_block(std::size_t label, const Expr* expr, const Exit& exit) {
  const std::size_t scope = values_.mark();
  start_block(label);
  finish(expr, exit);
  values_.rewind(scope);
}

FunctionBuilder::Value FunctionBuilder::compute(const Expr* expr, const Exit* exit) {
  span_ = expr->span != support::Span() ? expr->span : span_;
  const support::Span span = span_;
  if (expr->is<plain::Local>() || source_.is_constant(expr)) {
    const bool may_be_tail =
        exit != nullptr && !exit->label && (exit->is_boxed || !is_pair(exit->type));
    const Value lazy = delay(expr);
    if (may_be_tail && !lazy.is_evaluated) {
      emit({.operation = Force{}, .operands = {lazy.whole}, .is_tail = true});
      return {};
    }
    const auto* const local = expr->as<plain::Local>();
    return local != nullptr ? force_local(local->id) : force(lazy, flow_.of(expr));
  }
  return support::match(
      expr->node,
      [&](plain::Number number) -> Value {
        return {.whole = emit(Constant{program_.number(number.value)},
                              is_small(expr) ? Content::word : Content::number)};
      },
      [&](const plain::Call&) { return compute_call(expr, exit); },
      [&](const plain::Apply& apply) { return compute_apply(apply, exit); },
      [&](const plain::Pair&) { return make_pair(expr, /*may_evaluate=*/true); },
      [&](const plain::Arithmetic&) { return compute_arithmetic(expr); },
      [&](const plain::Put& put) -> Value {
        const RegisterId operand = evaluate(put.operand).whole;
        span_ = span;
        return {.whole = emit(Put{put.format}, Content::number, {operand})};
      },
      [&](const plain::Knot& knot) {
        const RegisterId functional = evaluate(knot.functional).whole;
        span_ = span;
        return force({.whole = tie(functional, flow_.of(knot.functional)), .is_evaluated = false},
                     flow_.of(expr));
      },
      [&](const plain::LazyNumber& node) -> Value {
        const Value operand =
            node.op == LazyOperator::successor ? delay(node.operand) : evaluate(node.operand);
        return {.whole = emit(LazyNumber{node.op}, Content::number, {operand.whole})};
      },
      [](support::OneOf<plain::Local, plain::Let, plain::Split, plain::Seq, plain::If,
                        plain::Diverge> auto) -> Value {
        support::bug("a binder or a branch was computed in line");
      });
}

FunctionBuilder::Value FunctionBuilder::compute_arithmetic(const Expr* expr) {
  const plain::Arithmetic& node = *expr->as<plain::Arithmetic>();
  const support::Span span = span_;
  plain::ExprVector leaves;
  Operation operation = Arithmetic{node.op};
  if (program_.known.fuses_divisions)
    if (auto formula =
            fuse_division(expr, leaves, std::bind_front(&ProgramBuilder::number, &program_)))
      operation = Compute{program_.add_formula(std::move(*formula))};
  if (std::holds_alternative<Arithmetic>(operation))
    leaves = {node.left, node.right};
  Registers operands;
  for (const Expr* const leaf : leaves)
    operands.push_back(evaluate(leaf).whole);
  span_ = span;
  return {.whole =
              emit(operation, is_comparison(node.op) ? Content::word : Content::number, operands)};
}

FunctionBuilder::Value FunctionBuilder::compute_call(const Expr* expr, const Exit* exit) {
  const plain::Call& node = *expr->as<plain::Call>();
  const bool is_closure = source_.is_closure(expr);
  const support::Span span = span_;
  const plain::Function& callee = source_.functions[node.callee];
  Registers operands(node.arguments.size());
  // Strict arguments go first, so that lazy arguments capture locals that are already forced.
  for (const bool is_strict : {true, false})
    for (std::size_t index = 0; index < operands.size(); ++index)
      if (is_strict == (!is_closure && strictness_.is_strict(callee, index)))
        operands[index] =
            pass(node.arguments[index], plain::ValueFlow::of(callee.parameters[index]), is_strict);
  span_ = span;
  const auto supplied = static_cast<std::uint32_t>(operands.size());
  if (is_closure)
    return {.whole = make_closure({node.callee, supplied, flow_.of(expr)}, operands)};
  return call(Call{program_.function(node.callee)}, operands, flow_.of(expr), exit);
}

FunctionBuilder::Value FunctionBuilder::compute_apply(const plain::Apply& apply, const Exit* exit) {
  const support::Span span = span_;
  Value value = evaluate(apply.function);
  ClassId type = flow_.of(apply.function);
  for (plain::Exprs rest = apply.arguments; !rest.empty();) {
    const unsigned arity = flow_[type].arity;
    Registers operands{value.whole};
    for (unsigned index = 0; index < arity; ++index)
      operands.push_back(pass(rest[index], program_.known.values.of(flow_.after(type, index), 0),
                              strictness_.is_strict(type, index)));
    rest = rest.drop_front(arity);
    const ClassId result = flow_.after(type, arity);
    span_ = span;
    value = call(CallClosure{type}, operands, result, rest.empty() ? exit : nullptr);
    type = result;
  }
  return value;
}

} // namespace pcfc::lower
