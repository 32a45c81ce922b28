// The simplifier, which does the local rewrites: β-reduction, inlining, constant folding, case of a
// known constructor (a pair, a closure or a number that is known), and case-of-case.
// Requires: a sequenced program, as every pass does (see passes.h).
//
//   let <a, b> = (\x. <x, 2>) y in ifz b then 0 else a + b
// becomes
//   y + 2
//
// Every argument is first bound by a `let`, as in A-normal form, so no rewrite can repeat work.
// place_lets then removes the `let`s that were not needed.
//
// Divergence is kept. A lazy operand gives up only its `let`s, which evaluate nothing, and keeps
// its splits and seqs. Those leave only a position that is evaluated at once. A rewrite that no
// longer needs a number still evaluates it, by a seq, unless the number is evaluated already.
#include "optimize/algebra.h"
#include "optimize/block.h"
#include "optimize/inlining.h"
#include "optimize/passes.h"
#include "plain/traverse.h"
#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

#include <utility>

namespace pcfc::optimize {
namespace {

using support::Span;

constexpr unsigned most_visits = 6;
/// One operator and its two atoms.
constexpr std::size_t single_operation = 3;

enum class Callee : bool { named_directly, through_closure };

/// One visit to one function.
class Simplifier {
public:
  Simplifier(Context& context, InliningPolicy& inlining, FunctionId function)
      : context_(context), program_(context.program), inlining_(inlining), function_(function),
        block_(context.program, context.effects.prints(function)) {}

  const Expr* simplify_body() {
    Substitution renaming;
    const Block::Mark start = block_.mark();
    const Expr* const result = simplify(program_.functions[function_].body, renaming);
    const bool is_value = block_.only_names_since(start) && program_.is_construction(result);
    const Expr* body = block_.close(start, result);
    if (is_value && program_.arity(function_) == 0 && !context_.is_entry(function_))
      return name_parts(body);
    return place_lets(program_, body);
  }

private:
  /// Simplifies `expr arguments…`. The arguments are atoms, and already simplified.
  const Expr* simplify(const Expr* expr, Substitution& renaming, Exprs arguments = {}) {
    // A loop instead of recursion, since a chain of bindings can be very long.
    while (const Expr* const body = bind(expr, renaming))
      expr = body;
    const Span span = expr->span;
    return support::match(
        expr->node,
        [&](Local local) {
          return apply(known_number(renaming.lookup(local.id), expr), arguments, span);
        },
        [&](Number) { return expr; }, [&](Diverge) { return program_.make(Diverge{}, span); },
        [&](support::OneOf<Call, Apply> auto) {
          return simplify_application(expr, renaming, arguments);
        },
        [&](const If& branch) { return simplify_if(branch, span, renaming, arguments); },
        [&](const Pair& pair) {
          return program_.make(Pair{atom(pair.first, renaming), atom(pair.second, renaming)}, span);
        },
        [&](const Arithmetic& node) { return simplify_arithmetic(node, span, renaming); },
        [&](const LazyNumber& node) {
          const bool is_lazy = node.op == LazyOperator::successor;
          return Algebra(context_, span)
              .make(node.op,
                    is_lazy ? atom(node.operand, renaming) : simplify(node.operand, renaming));
        },
        [&](const Put& put) {
          return program_.make(Put{put.format, simplify(put.operand, renaming)}, span);
        },
        [&](const Knot& knot) {
          const Expr* const name = simplify(knot.functional, renaming);
          const Expr* const known = program_.is_closure(value_of(name)) ? value_of(name) : name;
          return program_.apply(program_.make(Knot{known}, span), arguments, span);
        },
        [](support::OneOf<Let, Split, Seq> auto) -> const Expr* {
          support::bug("a binding was not moved into the block");
        });
  }

  /// If `expr` is a `let`, a split or a seq, moves it into the block and gives its body.
  const Expr* bind(const Expr* expr, Substitution& renaming) {
    if (const Expr* const body = expr->strict_let_body()) {
      // The value is evaluated here, so its own bindings and evaluations may join the block.
      const Let& let = *expr->as<Let>();
      const Expr* const value = simplify(let.value, renaming);
      if (value->is<Diverge>())
        return value;
      block_.evaluate(renaming[let.local] = block_.name(value, program_.locals[let.local]));
      return body;
    }
    if (const auto* const let = expr->as<Let>()) {
      const Expr* const value = atom(let->value, renaming, program_.locals[let->local]);
      renaming[let->local] = value;
      return let->body;
    }
    if (const auto* const seq = expr->as<Seq>()) {
      const Expr* const subject = simplify(seq->subject, renaming);
      block_.evaluate(subject);
      return subject->is<Diverge>() ? subject : seq->body;
    }
    const auto* const split = expr->as<Split>();
    if (split == nullptr)
      return nullptr;
    if (const Expr* const pushed = push_into_subject(context_, *split, expr->span))
      return pushed;
    const Expr* const subject = simplify(split->subject, renaming);
    if (subject->is<Diverge>())
      return subject;
    const auto* const known = value_of(subject)->as<Pair>();
    if (known != nullptr)
      context_.count(Rule::known_pair);
    const Pair parts = known != nullptr ? *known
                                        : block_.split(subject, program_.locals[split->first],
                                                       program_.locals[split->second], expr->span);
    renaming[split->first] = parts.first;
    renaming[split->second] = parts.second;
    return split->body;
  }

  /// Simplifies a lazy expression, and returns an atom for it. If the result is an atom, pair or
  /// closure under nothing but `let`s, the `let`s float out, so that its users can see the value.
  const Expr* atom(const Expr* expr, Substitution& renaming, Label label = {"t", {}}) {
    const Block::Mark start = block_.mark();
    const Expr* const value = simplify(expr, renaming);
    const bool is_value = value->is_atom() || program_.is_construction(value);
    if (label.span == Span())
      label.span = expr->span;
    return block_.name(
        is_value && block_.only_names_since(start) ? value : block_.close(start, value), label);
  }

  /// The literal that a local is known to equal, or else the local's new name. `renamed` is null
  /// for a parameter of the function being simplified, which keeps its name.
  const Expr* known_number(const Expr* renamed, const Expr* original) {
    const Expr* const name = renamed != nullptr ? renamed : original;
    const Expr* const value = value_of(name);
    if (value->is<Number>())
      return value;
    return name->span == original->span ? name : program_.make(name->node, original->span);
  }

  /// What an atom is known to be, or else the expression itself.
  [[nodiscard]] const Expr* value_of(const Expr* expr) const {
    if (const Expr* const value = block_.facts(expr).value)
      return value;
    if (!program_.is_constant(expr))
      return expr;
    const Expr* const body = program_.functions[expr->as<Call>()->callee].body;
    if (body->is_atom())
      return value_of(body);
    return program_.is_construction(body) && has_only_atoms(body) ? body : expr;
  }

  const Expr* simplify_application(const Expr* expr, Substitution& renaming, Exprs further) {
    const auto* const node = expr->as<Apply>();
    ExprVector arguments;
    for (const Expr* const argument :
         node != nullptr ? node->arguments : expr->as<Call>()->arguments)
      arguments.push_back(atom(argument, renaming));
    arguments.append(further.begin(), further.end());
    if (node != nullptr)
      return simplify(node->function, renaming, arguments);

    const FunctionId callee = expr->as<Call>()->callee;
    if (program_.arity(callee) > 0)
      return call(callee, arguments, expr->span, Callee::named_directly);
    if (value_of(expr) == expr && inlining_.allows(callee, {.depth = depth_}))
      return inline_call(callee, arguments);
    const Expr* const value = value_of(expr);
    return apply(value->is_atom() ? value : expr, arguments, expr->span);
  }

  const Expr* apply(const Expr* function, Exprs arguments, Span span) {
    const Expr* const value = arguments.empty() ? function : value_of(function);
    if (arguments.empty() || !program_.is_closure(value))
      return program_.apply(function, arguments, span);
    context_.count(Rule::known_closure);
    ExprVector all(value->as<Call>()->arguments);
    all.append(arguments.begin(), arguments.end());
    return call(value->as<Call>()->callee, all, span, Callee::through_closure);
  }

  const Expr* call(FunctionId callee, Exprs arguments, Span span, Callee how) {
    const std::size_t arity = program_.arity(callee);
    if (arguments.size() >= arity &&
        inlining_.allows(callee,
                         {is_promising(arguments, arity), how == Callee::through_closure, depth_}))
      return inline_call(callee, arguments);
    return program_.apply(program_.make(Call{callee, {}}, span), arguments, span);
  }

  [[nodiscard]] bool is_promising(Exprs arguments, std::size_t arity) const {
    return arguments.size() > arity || llvm::any_of(arguments, [&](const Expr* argument) {
             return program_.is_construction(value_of(argument));
           });
  }

  const Expr* inline_call(FunctionId callee, Exprs arguments) {
    context_.count(Rule::inline_call);
    const llvm::SaveAndRestore deeper(depth_, depth_ + 1);
    Substitution renaming;
    for (const auto [parameter, argument] :
         llvm::zip(program_.functions[callee].parameters, arguments))
      renaming[parameter] = argument;
    return simplify(program_.functions[callee].body, renaming,
                    arguments.drop_front(program_.arity(callee)));
  }

  const Expr* simplify_arithmetic(const Arithmetic& node, Span span, Substitution& renaming) {
    const Expr* const left = simplify(node.left, renaming);
    const Expr* const right = simplify(node.right, renaming);
    Algebra algebra(context_, span);
    if (is_short_power(node.op, right) && !left->is<Number>() && !left->is<Diverge>())
      return algebra.multiply_out(node.op, block_.name(left, {"t", span}), right);
    // (x - 1) - 1 is x - 2, even if x - 1 has a name.
    if (value_of(left) != left || value_of(right) != right)
      if (const Expr* const simpler = algebra.rewrite(node.op, value_of(left), value_of(right));
          simpler != nullptr && size(simpler, single_operation + 1) <= single_operation)
        return decided(without_seq(simpler));
    return decided(without_seq(algebra.make(node.op, left, right)));
  }

  /// True or false if `expr` is a comparison that the enclosing tests decide, and otherwise `expr`.
  const Expr* decided(const Expr* expr) {
    const std::optional<bool> holds = block_.decide(expr);
    return holds ? Algebra(context_, expr->span).truth(*holds) : expr;
  }

  /// Moves the evaluations that a law has left in front of `expr` into the block.
  const Expr* without_seq(const Expr* expr) {
    for (; expr->is<Seq>(); expr = expr->as<Seq>()->body)
      block_.evaluate(expr->as<Seq>()->subject);
    return expr;
  }

  const Expr* simplify_if(If node, Span span, Substitution& renaming, Exprs arguments) {
    const Expr* const test = plainest_test(simplify(node.test, renaming), node);
    if (test->is<Diverge>())
      return test;
    // A sum with a positive number is positive.
    const Arithmetic* const sum = value_of(test)->as(Operator::add);
    if (test->is<Number>() || block_.facts(test).is_positive ||
        (sum != nullptr && sum->right->is<Number>() && !sum->right->is_number(0))) {
      context_.count(Rule::known_test);
      block_.evaluate(test);
      return simplify(test->is_number(0) ? node.zero : node.positive, renaming, arguments);
    }
    const auto simplify_branch = [&](const Expr* branch, bool is_zero) {
      const Block::Mark start = block_.mark();
      block_.assume(test, is_zero);
      return block_.close(start, simplify(branch, renaming, arguments));
    };
    const If result{test, simplify_branch(node.zero, /*is_zero=*/true),
                    simplify_branch(node.positive, /*is_zero=*/false)};
    if (const Expr* const pushed = push_into_test(context_, result, span))
      return pushed;
    return without_seq(Algebra(context_, span).branch(test, result.zero, result.positive));
  }

  /// Reduces `test` to a variable or a comparison if possible. Negating it swaps `node`'s branches.
  const Expr* plainest_test(const Expr* test, If& node) {
    Algebra algebra(context_, test->span);
    const auto* const known = value_of(test)->as<Arithmetic>();
    // A difference is 0 when its operands are equal.
    if (known != nullptr && (known->op == Operator::add || is_signed(known->op)) &&
        !is_comparison(known->op))
      if (const Expr* const equality =
              algebra.rewrite(Operator::eq, value_of(test), algebra.number(0)))
        return plainest_test(decided(equality), node);
    const auto* const operation = test->as<Arithmetic>();
    if (operation == nullptr)
      return test;
    const auto [op, left, right] = *operation;
    // a == 0 and a < 1 are true, which is 0, exactly when a is 0.
    if ((op == Operator::eq && right->is_number(0)) || (op == Operator::lt && right->is_number(1)))
      return plainest_test(left, node);

    const auto negated = [&](const Expr* opposite) {
      std::swap(node.zero, node.positive);
      return plainest_test(decided(without_seq(opposite)), node);
    };
    // The negations: a - b is 0 unless b < a; 0 < b holds unless b is 0; a < b + 1 unless b < a.
    if (op == Operator::sub)
      return negated(algebra.make(Operator::lt, right, left));
    if (op == Operator::lt && left->is_number(0))
      return negated(right);
    if (const Arithmetic* const next = value_of(right)->as(Operator::add);
        op == Operator::lt && next != nullptr && next->right->is_number(1))
      return negated(algebra.make(Operator::lt, next->left, left));
    return test;
  }

  /// Makes each part of a constant closure or pair a constant too, so that users can take it apart.
  const Expr* name_parts(const Expr* body) {
    Substitution constants;
    const auto closed = [&](const Expr* expr) {
      return rewrite_bottom_up(program_, expr, [&](const Expr* node) {
        const Expr* const constant =
            node->is<Local>() ? constants.lookup(node->as<Local>()->id) : nullptr;
        return constant != nullptr ? constant : node;
      });
    };
    for (; body->is<Let>(); body = body->as<Let>()->body) {
      context_.count(Rule::name_constant);
      const Let& let = *body->as<Let>();
      const Function part{
          program_.functions[function_].label, {}, place_lets(program_, closed(let.value))};
      constants[let.local] = program_.make(Call{program_.functions.add(part), {}}, let.value->span);
    }
    return closed(body);
  }

  Context& context_;
  Program& program_;
  InliningPolicy& inlining_;
  FunctionId function_;
  Block block_;
  std::size_t depth_ = 0;
};

} // namespace

void simplify(Context& context, Inlining inlining) {
  Program& program = context.program;
  const CallGraph graph(program);
  InliningPolicy policy(context, graph, inlining);
  for (const FunctionId function : graph.order()) {
    for (unsigned visit = 0; visit < most_visits; ++visit) {
      policy.start_visit(function, /*is_first=*/visit == 0);
      const Expr* const body = Simplifier(context, policy, function).simplify_body();
      policy.end_visit(body);
      if (same(body, program.functions[function].body))
        break;
      program.functions[function].body = body;
    }
  }
}

} // namespace pcfc::optimize
