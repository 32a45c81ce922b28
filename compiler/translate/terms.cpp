// Table 7 of "Linear Recursion", and the constructs of PCF that reduce to it.
#include "support/failure.h"
#include "support/match.h"
#include "translate/translator.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::translate {

using lrec::Builtin;
constexpr lrec::TypeId number = lrec::Types::number;

lrec::TermId Translator::term(pcf::TermId id) {
  const Span span = syntax_.terms[id].span;
  return support::match(
      syntax_.terms[id].node,
      [](pcf::Unresolved) -> TermId { support::bug("a name was left unresolved"); },
      [&](pcf::Variable node) { return variable(id, node.binder); },
      [&](pcf::Number node) { return target_.add_numeral(syntax_.numerals[node.value], span); },
      [&](pcf::Constant node) {
        return constant(node.primitive, types_.translate(source_.term_types[id]), span);
      },
      [&](pcf::Function node) { return function(node, span); },
      [&](pcf::Apply node) { return apply(node, span); },
      [&](pcf::Pair node) {
        return target_.add(lrec::Pair{term(node.first), term(node.second)}, span);
      },
      [&](pcf::Binary node) { return binary(node, span); },
      [&](pcf::If node) {
        const TermId test = term(node.test);
        const TermId consequent = term(node.consequent);
        return cond(test, consequent, term(node.alternative), span);
      },
      [&](pcf::Recursor node) {
        return node.result.valid() ? recursor(node, span) : case_analysis(node, span);
      },
      [&](pcf::Let node) { return let(node, span); },
      [&](pcf::Annotated node) { return term(node.term); });
}

lrec::TermId Translator::constant(pcf::Primitive primitive, lrec::TypeId type, Span span) {
  const auto builtin = [&](Builtin name) { return target_.add_constant(name, type, span); };
  switch (primitive) {
  case pcf::Primitive::succ: return builtin(Builtin::succ);
  case pcf::Primitive::pred: return builtin(Builtin::pred);
  case pcf::Primitive::iszero: return builtin(Builtin::iszero);
  case pcf::Primitive::cond: return builtin(Builtin::cond);
  case pcf::Primitive::fix: return builtin(Builtin::fixpoint);
  case pcf::Primitive::fst: return builtin(Builtin::fst);
  case pcf::Primitive::snd: return builtin(Builtin::snd);
  case pcf::Primitive::yes: return target_.add_numeral(0, span);
  case pcf::Primitive::no: return target_.add_numeral(1, span);
  case pcf::Primitive::negate: {
    const VariableId parameter = add_variable("b", number, span);
    return target_.add(lrec::Lambda{parameter, negate(use(parameter, span), span)}, span);
  }
  }
  support::bug("unknown primitive");
}

lrec::TermId Translator::apply(pcf::Apply apply, Span span) {
  const auto* constant = syntax_.as<pcf::Constant>(apply.function);
  if (constant != nullptr && constant->primitive == pcf::Primitive::negate)
    return negate(term(apply.argument), span);
  return target_.add(lrec::Apply{term(apply.function), term(apply.argument)}, span);
}

lrec::TermId Translator::binary(pcf::Binary binary, Span span) {
  const TermId left = term(binary.left);
  const TermId right = term(binary.right);
  const auto forward = [&](Builtin name) {
    return target_.add_call(name, {left, right}, number, span);
  };
  const auto backward = [&](Builtin name) {
    return target_.add_call(name, {right, left}, number, span);
  };
  switch (binary.op) {
  case pcf::Operator::disjunction: return cond(left, target_.add_numeral(0, span), right, span);
  case pcf::Operator::conjunction: return cond(left, right, target_.add_numeral(1, span), span);
  case pcf::Operator::equal: return forward(Builtin::eq);
  case pcf::Operator::unequal: return negate(forward(Builtin::eq), span);
  case pcf::Operator::less: return forward(Builtin::lt);
  case pcf::Operator::less_or_equal: return negate(backward(Builtin::lt), span);
  case pcf::Operator::greater: return backward(Builtin::lt);
  case pcf::Operator::greater_or_equal: return negate(forward(Builtin::lt), span);
  case pcf::Operator::add: return forward(Builtin::add);
  case pcf::Operator::subtract: return forward(Builtin::sub);
  case pcf::Operator::multiply: return forward(Builtin::mul);
  case pcf::Operator::divide: return forward(Builtin::div);
  case pcf::Operator::remainder: return forward(Builtin::mod);
  case pcf::Operator::power: return forward(Builtin::pow);
  case pcf::Operator::signed_add: return forward(Builtin::iadd);
  case pcf::Operator::signed_subtract: return forward(Builtin::isub);
  case pcf::Operator::signed_multiply: return forward(Builtin::imul);
  }
  support::bug("unknown operator");
}

/// natrec n a (\x y. b), or with `_` for x, iter n a (\y. b).
lrec::TermId Translator::recursor(pcf::Recursor recursor, Span span) {
  const TermId count = term(recursor.count);
  const TermId zero = term(recursor.zero);
  const pcf::BinderId predecessor = syntax_.sole_binder(recursor.predecessor);
  const VariableId previous = bind(predecessor);
  const VariableId result = bind(recursor.result);
  const TermId step = target_.add(lrec::Lambda{result, term(recursor.positive)}, span);
  if (syntax_.binders[predecessor].name == "_")
    return target_.add_call(Builtin::iter, {count, zero, step}, target_.type_of(zero), span);
  return target_.add_call(Builtin::natrec,
                          {count, zero, target_.add(lrec::Lambda{previous, step}, span)},
                          target_.type_of(zero), span);
}

/// let n = t in cond n a (let x = pred n in b), with no outer `let` where t is a variable.
lrec::TermId Translator::case_analysis(pcf::Recursor analysis, Span span) {
  const TermId count = term(analysis.count);
  const TermId zero = term(analysis.zero);
  const pcf::BinderId predecessor = syntax_.sole_binder(analysis.predecessor);
  const VariableId previous = bind(predecessor);
  const TermId positive = term(analysis.positive);
  if (syntax_.binders[predecessor].name == "_")
    return cond(count, zero, positive, span);

  const auto* named = target_.as<lrec::Use>(count);
  const bool is_named = named != nullptr;
  const VariableId subject = is_named ? named->variable : add_variable("n", number, span);
  const TermId less = target_.add_call(Builtin::pred, {use(subject, span)}, number, span);
  const TermId otherwise = target_.add(lrec::Let{previous, less, positive}, span);
  const TermId body = cond(is_named ? count : use(subject, span), zero, otherwise, span);
  return is_named ? body : target_.add(lrec::Let{subject, count, body}, span);
}

lrec::TermId Translator::function(pcf::Function function, Span span) {
  Matches matches;
  const VariableId parameter = match(function.parameter, matches);
  return target_.add(lrec::Lambda{parameter, wrap(matches, term(function.body))}, span);
}

/// Returns the variable for the whole subject, and adds the steps that take it apart.
lrec::VariableId Translator::match(pcf::PatternId pattern, Matches& matches) {
  const Span span = syntax_.patterns[pattern].span;
  return support::match(
      syntax_.patterns[pattern].node, [&](pcf::BinderId binder) { return bind(binder); },
      [&](pcf::AnnotatedPattern annotated) { return match(annotated.pattern, matches); },
      [&](pcf::PairPattern pair) {
        const std::size_t step = matches.size();
        matches.emplace_back();
        const VariableId first = match(pair.first, matches);
        const VariableId second = match(pair.second, matches);
        const VariableId whole = add_variable(
            "p",
            target_.types.tensor(target_.variables[first].type, target_.variables[second].type),
            span);
        matches[step] = {first, second, use(whole, span), {}};
        return whole;
      });
}

lrec::TermId Translator::wrap(const Matches& matches, TermId body) {
  for (lrec::LetPair step : llvm::reverse(matches)) {
    step.body = body;
    body = target_.add(step, target_.terms[step.subject].span);
  }
  return body;
}

lrec::VariableId Translator::bind(pcf::BinderId binder) {
  const pcf::Binder& source = syntax_.binders[binder];
  return variables_[binder] =
             add_variable(source.name, types_.translate(source_.binder_types[binder]), source.span);
}

lrec::VariableId Translator::add_variable(std::string name, lrec::TypeId type, Span span) {
  return target_.variables.add({name == "_" ? "unused" : std::move(name), type, span});
}

lrec::TermId Translator::use(VariableId variable, Span span) {
  return target_.add(lrec::Use{variable}, span);
}

lrec::TermId Translator::cond(TermId test, TermId zero, TermId positive, Span span) {
  return target_.add_call(Builtin::cond, {test, zero, positive}, target_.type_of(zero), span);
}

lrec::TermId Translator::negate(TermId test, Span span) {
  const TermId no = target_.add_numeral(1, span);
  return cond(test, no, target_.add_numeral(0, span), span);
}

} // namespace pcfc::translate
