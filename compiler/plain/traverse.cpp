#include "plain/traverse.h"

#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::plain {
namespace {

using support::OneOf;

bool same_under(const Expr* left, const Expr* right, llvm::DenseMap<LocalId, LocalId>& renaming) {
  if (const auto* const local = left->as<Local>()) {
    const LocalId renamed = renaming.lookup(local->id);
    return right->is_local(renamed.valid() ? renamed : local->id);
  }
  if (left->node.index() != right->node.index() || identity(left) != identity(right))
    return false;
  for (const auto [from, to] : llvm::zip(binders(left), binders(right)))
    renaming[from] = to;
  const ExprVector lefts = children(left);
  const ExprVector rights = children(right);
  return std::equal(
      lefts.begin(), lefts.end(), rights.begin(), rights.end(),
      [&](const Expr* first, const Expr* second) { return same_under(first, second, renaming); });
}

const Expr* copy(Program& program, const Expr* expr, Substitution& substitution) {
  if (const auto* const local = expr->as<Local>()) {
    const Expr* const replacement = substitution.lookup(local->id);
    return replacement != nullptr ? replacement : expr;
  }
  Node node = expr->node;
  const auto rebind = [&](LocalId& local) {
    const LocalId fresh = program.rename(local);
    substitution[local] = program.use(fresh);
    local = fresh;
  };
  if (auto* const let = std::get_if<Let>(&node)) {
    rebind(let->local);
  } else if (auto* const split = std::get_if<Split>(&node)) {
    rebind(split->first);
    rebind(split->second);
  }
  if (expr->is<Let>() || expr->is<Split>() || expr->is<Diverge>())
    expr = program.make(node, expr->span);
  return map_children(program, expr,
                      [&](const Expr* child) { return copy(program, child, substitution); });
}

} // namespace

ExprVector children(const Expr* expr) {
  return support::match(
      expr->node, [](const Call& call) { return ExprVector(call.arguments); },
      [](const Apply& apply) {
        ExprVector all{apply.function};
        all.append(apply.arguments.begin(), apply.arguments.end());
        return all;
      },
      [](const Let& let) { return ExprVector{let.value, let.body}; },
      [](const Pair& pair) { return ExprVector{pair.first, pair.second}; },
      [](const Split& split) { return ExprVector{split.subject, split.body}; },
      [](const Seq& seq) { return ExprVector{seq.subject, seq.body}; },
      [](const If& branch) { return ExprVector{branch.test, branch.zero, branch.positive}; },
      [](const Arithmetic& node) { return ExprVector{node.left, node.right}; },
      [](OneOf<LazyNumber, Put> auto node) { return ExprVector{node.operand}; },
      [](const Knot& knot) { return ExprVector{knot.functional}; },
      [](OneOf<Local, Number, Diverge> auto) { return ExprVector(); });
}

const Expr* with_children(Program& program, const Expr* expr, Exprs parts) {
  const ExprVector originals = children(expr);
  support::ensure(parts.size() == originals.size(), "a node keeps its number of children");
  if (parts.equals(originals))
    return expr;
  return program.make(
      support::match(
          expr->node, [&](const Call& call) -> Node { return Call{call.callee, parts}; },
          [&](const Apply&) -> Node { return Apply{parts[0], parts.drop_front()}; },
          [&](const Let& let) -> Node { return Let{let.local, parts[0], parts[1]}; },
          [&](const Pair&) -> Node { return Pair{parts[0], parts[1]}; },
          [&](const Split& old) -> Node {
            return Split{old.first, old.second, parts[0], parts[1]};
          },
          [&](const Seq&) -> Node { return Seq{parts[0], parts[1]}; },
          [&](const If&) -> Node { return If{parts[0], parts[1], parts[2]}; },
          [&](const Arithmetic& old) -> Node { return Arithmetic{old.op, parts[0], parts[1]}; },
          [&](const LazyNumber& old) -> Node { return LazyNumber{old.op, parts[0]}; },
          [&](const Put& old) -> Node { return Put{old.format, parts[0]}; },
          [&](const Knot&) -> Node { return Knot{parts[0]}; },
          [](OneOf<Local, Number, Diverge> auto leaf) -> Node { return leaf; }),
      expr->span);
}

const Expr* map_children(Program& program, const Expr* expr, Rewriter rewriter) {
  ExprVector parts = children(expr);
  for (const Expr*& part : parts)
    part = rewriter(part);
  return with_children(program, expr, parts);
}

ExprVector tails(const Expr* expr) {
  return support::match(
      expr->node, [](OneOf<Let, Split, Seq> auto node) { return ExprVector{node.body}; },
      [](const If& branch) { return ExprVector{branch.zero, branch.positive}; },
      [](OneOf<Local, Number, Call, Apply, Pair, Arithmetic, LazyNumber, Put, Knot, Diverge> auto) {
        return ExprVector();
      });
}

const Expr* map_results(Program& program, const Expr* expr, Rewriter rewriter) {
  if (tails(expr).empty())
    return rewriter(expr);
  ExprVector parts = children(expr);
  for (const Expr*& tail : llvm::drop_begin(parts))
    tail = map_results(program, tail, rewriter);
  return with_children(program, expr, parts);
}

Prefixed take_prefix(const Expr* expr) {
  Prefixed parts{{}, expr};
  for (; parts.rest->is<Let>() || parts.rest->is<Split>(); parts.rest = children(parts.rest).back())
    parts.prefix.push_back(parts.rest);
  return parts;
}

std::uintptr_t identity(const Expr* expr) {
  using Word = std::uintptr_t;
  return support::match(
      expr->node, [](Local local) -> Word { return local.id.index; },
      [](Number number) { return reinterpret_cast<Word>(number.value); },
      [](const Call& call) -> Word { return call.callee.index; },
      [](OneOf<Arithmetic, LazyNumber> auto node) { return static_cast<Word>(node.op); },
      [](const Put& put) -> Word { return put.format.index; },
      [](OneOf<Apply, Let, Pair, Split, Seq, If, Knot, Diverge> auto) -> Word { return 0; });
}

llvm::SmallVector<LocalId, 2> binders(const Expr* expr) {
  using Locals = llvm::SmallVector<LocalId, 2>;
  return support::match(
      expr->node, [](const Let& let) { return Locals{let.local}; },
      [](const Split& split) { return Locals{split.first, split.second}; },
      [](OneOf<Local, Number, Call, Apply, Pair, Seq, If, Arithmetic, LazyNumber, Put, Knot,
               Diverge> auto) { return Locals(); });
}

void for_each_node(const Expr* expr, Visitor visitor) {
  llvm::SmallVector<const Expr*, 16> waiting{expr};
  while (!waiting.empty()) {
    const Expr* const next = waiting.pop_back_val();
    visitor(next);
    const ExprVector parts = children(next);
    waiting.append(parts.rbegin(), parts.rend());
  }
}

const Expr* rewrite_bottom_up(Program& program, const Expr* expr, Rewriter rewriter) {
  return rewriter(map_children(program, expr, [&](const Expr* child) {
    return rewrite_bottom_up(program, child, rewriter);
  }));
}

std::size_t size(const Expr* expr, std::size_t limit) {
  std::size_t count = 0;
  for (llvm::SmallVector<const Expr*, 16> waiting{expr}; !waiting.empty() && count < limit; ++count)
    waiting.append(children(waiting.pop_back_val()));
  return count;
}

bool has_only_atoms(const Expr* expr) {
  return llvm::all_of(children(expr), [](const Expr* child) { return child->is_atom(); });
}

void for_each_operand_local(const Expr* number, llvm::function_ref<void(LocalId)> visitor) {
  if (const auto* const node = number->as<Arithmetic>()) {
    for_each_operand_local(node->left, visitor);
    for_each_operand_local(node->right, visitor);
  } else if (const auto* const local = number->as<Local>()) {
    visitor(local->id);
  }
}

bool mentions(const Expr* expr, LocalId local) {
  bool found = false;
  for_each_node(expr, [&](const Expr* node) { found |= node->is_local(local); });
  return found;
}

std::size_t count_calls(const Expr* expr, FunctionId callee) {
  std::size_t count = 0;
  for_each_node(expr, [&](const Expr* node) {
    if (node->is<Call>() && node->as<Call>()->callee == callee)
      ++count;
  });
  return count;
}

bool same(const Expr* left, const Expr* right) {
  llvm::DenseMap<LocalId, LocalId> renaming;
  return same_under(left, right, renaming);
}

const Expr* substitute(Program& program, const Expr* expr, Substitution substitution) {
  return copy(program, expr, substitution);
}

const Expr* unfold(Program& program, FunctionId function, Exprs arguments) {
  support::ensure(arguments.size() == program.arity(function), "only a full call is unfolded");
  Substitution renaming;
  llvm::SmallVector<LocalId, 4> locals;
  for (const LocalId parameter : program.functions[function].parameters) {
    locals.push_back(program.rename(parameter));
    renaming[parameter] = program.use(locals.back());
  }
  const Expr* body = copy(program, program.functions[function].body, renaming);
  for (std::size_t index = locals.size(); index-- > 0;)
    body = program.make(Let{locals[index], arguments[index], body}, body->span);
  return body;
}

} // namespace pcfc::plain
