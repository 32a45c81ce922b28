#include "plain/convert/meanings.h"

#include "plain/convert/unrolled_fixpoint.h"

#include "lrec/builtin.h"

#include <array>

namespace pcfc::plain {

const Expr* Meanings::constant(lrec::Constant constant, TypeId type, Exprs arguments,
                               support::Span span) {
  const Builtin builtin = constant.builtin;
  span_ = span;
  const std::size_t arity = lrec::info(builtin).arity;
  if (arguments.size() >= arity)
    return program_.apply(saturated(constant, type, arguments.take_front(arity)),
                          arguments.drop_front(arity), span);
  constexpr std::array names{"x", "y", "z"};
  const FunctionId function =
      define(lrec::info(builtin).name, llvm::ArrayRef(names).take_front(arity),
             [&](FunctionId, Exprs parameters) { return saturated(constant, type, parameters); });
  return make(Call{function, arguments});
}

const Expr* Meanings::strict_let(LocalId local, const Expr* value, const Expr* body,
                                 support::Span span) {
  span_ = span;
  program_.has_strict_lets = true;
  return make(Let{local, finish(value), make(Seq{program_.use(local), body})});
}

const Expr* Meanings::saturated(lrec::Constant constant, TypeId type, Exprs arguments) {
  const Builtin builtin = constant.builtin;
  switch (builtin) {
  case Builtin::duplicate:
    return share(arguments[0], [&](const Expr* value) { return make(Pair{value, value}); });
  case Builtin::consume: {
    const FunctionId identity = define("I", {"x"}, [](FunctionId, Exprs x) { return x[0]; });
    return make(Seq{consume(program_.types[type].left, arguments[0]), make(Call{identity, {}})});
  }
  case Builtin::make: return make_value(type);
  case Builtin::bottom: return make(Diverge{});
  case Builtin::succ:
    return numbers_ == Numbers::flat ? successor(arguments[0], span_)
                                     : make(LazyNumber{LazyOperator::succ, arguments[0]});
  case Builtin::pred: return arithmetic(Operator::sub, arguments[0], program_.number(1, span_));
  case Builtin::iszero: return arithmetic(Operator::eq, arguments[0], program_.number(0, span_));
  case Builtin::cond: return make(If{arguments[0], arguments[1], arguments[2]});
  case Builtin::fixpoint: return fixpoint(program_.types[type].right, arguments[0]);
  case Builtin::put: return make(Put{constant.format, finish(arguments[0])});
  case Builtin::evaluate: {
    const LocalId number = local("n");
    return strict_let(number, arguments[0],
                      program_.apply(arguments[1], program_.use(number), span_), span_);
  }
  case Builtin::natrec:
  case Builtin::iter: return counted_loop(builtin, arguments);
  case Builtin::mu: return minimiser(arguments);
  case Builtin::fst: return projection(arguments[0], true);
  case Builtin::snd: return projection(arguments[0], false);
  case Builtin::unpack:
    return share(arguments[0], [&](const Expr* pair) {
      return make(Pair{projection(pair, true), projection(pair, false)});
    });
  default: return arithmetic(operator_of(builtin).value(), arguments[0], arguments[1]);
  }
}

// iter n u v   = ifz n then u else v (iter (peel n) u v)
// natrec n u v = ifz n then u else let p = peel n in v p (natrec p u v)
const Expr* Meanings::counted_loop(Builtin builtin, Exprs arguments) {
  const FunctionId loop = define("loop", {"n", "base", "step"}, [&](FunctionId self, Exprs x) {
    const Expr* const round = share(peel(x[0], span_), [&](const Expr* rest) {
      const Expr* const recursion = make(Call{self, {rest, x[1], x[2]}});
      return builtin == Builtin::iter ? make(Apply{x[2], recursion})
                                      : make(Apply{x[2], {rest, recursion}});
    });
    return make(If{x[0], x[1], round});
  });
  return make(Call{loop, arguments});
}

// Table 4: rec t u v w = let <n, m> = t in ifz n then u else v (rec (w <peel n, m>) u v w)
const Expr* Meanings::recursor(Exprs arguments, support::Span span) {
  span_ = span;
  const FunctionId loop =
      define("recursor", {"counter", "base", "step", "update"}, [&](FunctionId self, Exprs x) {
        return split(x[0], [&](const Expr* count, const Expr* other) {
          const Expr* const next = make(Apply{x[3], make(Pair{peel(count, span), other})});
          const Expr* const recursion = make(Call{self, {next, x[1], x[2], x[3]}});
          return make(If{count, x[1], make(Apply{x[2], recursion})});
        });
      });
  return make(Call{loop, arguments});
}

// Section 3.2: mu t u f = ifz t then u else mu (f (S u)) (S u) f
const Expr* Meanings::minimiser(Exprs arguments) {
  const FunctionId loop = define("search", {"test", "n", "f"}, [&](FunctionId self, Exprs x) {
    return make(If{x[0], x[1], share(successor(x[1], span_), [&](const Expr* next) {
                     return make(Call{self, {make(Apply{x[2], next}), next, x[2]}});
                   })});
  });
  return make(Call{loop, arguments});
}

// A number that needs itself has no value, so a knot would share nothing. In a program that prints,
// each unrolling of Y must print again, as it does on the engines.
const Expr* Meanings::fixpoint(TypeId type, const Expr* functional) {
  if (program_.types.is_number(type) || !program_.formats.empty())
    return unrolled_fixpoint(program_, functional, span_);
  return make(Knot{functional});
}

const Expr* Meanings::projection(const Expr* pair, bool is_first) {
  return split(pair,
               [&](const Expr* first, const Expr* second) { return is_first ? first : second; });
}

// Definition 1's E(t, A), as a number that has a value exactly when E(t, A) reaches I.
const Expr* Meanings::consume(TypeId type, const Expr* value) {
  const lrec::Type parts = program_.types[type];
  if (program_.types.is_number(type))
    return finish(value);
  if (!consumers_.contains(type)) {
    const FunctionId consumer = define("consume", {"x"}, [&](FunctionId, Exprs x) {
      if (parts.kind == lrec::TypeKind::arrow)
        return consume(parts.right, make(Apply{x[0], make_value(parts.left)}));
      return split(x[0], [&](const Expr* first, const Expr* second) {
        return make(Seq{consume(parts.left, first), consume(parts.right, second)});
      });
    });
    consumers_[type] = consumer;
  }
  return make(Call{consumers_.lookup(type), value});
}

// Definition 1's M(A).
const Expr* Meanings::make_value(TypeId type) {
  const lrec::Type parts = program_.types[type];
  if (program_.types.is_number(type))
    return program_.number(0, span_);
  if (!makers_.contains(type)) {
    const auto pair = [&](FunctionId, Exprs) {
      return make(Pair{make_value(parts.left), make_value(parts.right)});
    };
    const auto function = [&](FunctionId, Exprs x) {
      return make(Seq{consume(parts.left, x[0]), make_value(parts.right)});
    };
    const FunctionId maker = parts.kind == lrec::TypeKind::arrow ? define("made", {"x"}, function)
                                                                 : define("made", {}, pair);
    makers_[type] = maker;
  }
  return make(Call{makers_.lookup(type), {}});
}

const Expr* Meanings::successor(const Expr* operand, support::Span span) {
  span_ = span;
  if (const auto* const number = operand->as<Number>())
    return program_.number(*number->value + 1, span);
  return numbers_ == Numbers::flat ? arithmetic(Operator::add, operand, program_.number(1, span))
                                   : make(LazyNumber{LazyOperator::successor, operand});
}

const Expr* Meanings::peel(const Expr* operand, support::Span span) {
  span_ = span;
  return numbers_ == Numbers::flat ? arithmetic(Operator::sub, operand, program_.number(1, span))
                                   : make(LazyNumber{LazyOperator::peel, operand});
}

const Expr* Meanings::finish(const Expr* operand) {
  const bool is_flat =
      numbers_ == Numbers::flat || operand->is<Number>() || operand->is<Arithmetic>();
  return is_flat ? operand : make(LazyNumber{LazyOperator::finish, operand});
}

const Expr* Meanings::arithmetic(Operator op, const Expr* left, const Expr* right) {
  return make(Arithmetic{op, finish(left), finish(right)});
}

const Expr* Meanings::share(const Expr* value, llvm::function_ref<const Expr*(const Expr*)> body) {
  const LocalId name = local("shared");
  return make(Let{name, value, body(program_.use(name))});
}

const Expr* Meanings::split(const Expr* pair,
                            llvm::function_ref<const Expr*(const Expr*, const Expr*)> body) {
  const LocalId first = local("a");
  const LocalId second = local("b");
  return make(Split{first, second, pair, body(program_.use(first), program_.use(second))});
}

FunctionId Meanings::define(llvm::StringRef name, llvm::ArrayRef<const char*> parameters,
                            Body body) {
  Function function{.label = {name, span_}};
  for (const char* const parameter : parameters)
    function.parameters.push_back(local(parameter));
  const FunctionId id = program_.functions.add(function);
  const Expr* const made = body(id, program_.uses(function.parameters));
  program_.functions[id].body = made;
  return id;
}

} // namespace pcfc::plain
