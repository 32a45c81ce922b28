// Table 7 of "Linear Recursion", and the constructs of PCF that reduce to it.
#include "lrec/operator.h"
#include "support/failure.h"
#include "support/match.h"
#include "translate/translator.h"

#include <llvm/ADT/STLExtras.h>

#include <functional>
#include <utility>

namespace pcfc::translate {

using lrec::Builtin;
namespace {

constexpr lrec::TypeId number = lrec::Types::number;

/// The constant of Table 7, or the projection, that has the same name.
std::optional<Builtin> namesake_of(pcf::Primitive primitive) {
  for (const lrec::BuiltinInfo& entry : lrec::builtins)
    if (entry.name == spelling_of(primitive))
      return entry.builtin;
  return std::nullopt;
}

} // namespace

lrec::TermId Translator::term(pcf::TermId id) {
  const Span span = syntax_.terms[id].span;
  return support::match(
      syntax_.terms[id].node,
      [&](pcf::Unresolved) {
        return target_.add_constant(Builtin::bottom, types_.translate(source_.term_types[id]),
                                    span);
      },
      [&](pcf::Variable node) { return variable(id, node.binder); },
      [&](pcf::Number node) { return numeral(syntax_.numerals[node.value], span); },
      [&](pcf::Constant) { return constant(id); },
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

lrec::TermId Translator::numeral(const support::Integer& value, Span span) {
  return target_.add_numeral(syntax_.has_integers ? support::encode_integer(value) : value, span);
}

/// Whether L_rec's constant does as it stands. Any other is written out with all its arguments.
bool Translator::is_builtin(pcf::Primitive primitive) const {
  using enum pcf::Primitive;
  const bool counts = primitive == succ || primitive == pred || primitive == iszero;
  return namesake_of(primitive) && !result_.is_eager() && !(counts && syntax_.has_integers);
}

lrec::TermId Translator::constant(pcf::TermId id) {
  const pcf::Primitive name = syntax_.as<pcf::Constant>(id)->primitive;
  const Span span = syntax_.terms[id].span;
  lrec::TypeId type = types_.translate(source_.term_types[id]);
  if (is_builtin(name))
    return target_.add_constant(*namesake_of(name), type, span);

  llvm::SmallVector<VariableId> parameters;
  llvm::SmallVector<TermId> arguments;
  for (; parameters.size() < arity_of(name); type = target_.types[type].right) {
    parameters.push_back(
        add_variable(name == pcf::Primitive::negate ? "b" : "x", target_.types[type].left, span));
    arguments.push_back(use(parameters.back(), span));
  }
  TermId function = primitive(id, arguments, span);
  for (const VariableId parameter : llvm::reverse(parameters)) {
    function = target_.add(lrec::Lambda{parameter, function}, span);
    if (name == pcf::Primitive::cond && result_.strategy == support::Strategy::value)
      result_.lazy_terms.insert(function);
  }
  return function;
}

/// The constant, applied to all its arguments.
lrec::TermId Translator::primitive(pcf::TermId constant, llvm::ArrayRef<TermId> arguments,
                                   Span span) {
  const auto [name, text, spelling] = *syntax_.as<pcf::Constant>(constant);
  pcf::TypeId result = source_.term_types[constant];
  for (std::size_t left = arguments.size(); left > 0; --left)
    result = source_.types[result].right;

  switch (name) {
  case pcf::Primitive::yes: return target_.add_numeral(0, span);
  case pcf::Primitive::no: return target_.add_numeral(1, span);
  case pcf::Primitive::negate: return negate(arguments[0], span);
  case pcf::Primitive::succ:
  case pcf::Primitive::pred: return step_by_one(name, arguments[0], span);
  case pcf::Primitive::print:
    return target_.add_put(
        {text.valid() ? syntax_.names[text] : "",
         syntax_.has_integers ? support::Scalar::integer : support::Scalar::natural, "\n"},
        arguments[0], span);
  case pcf::Primitive::iszero:
    if (syntax_.has_integers && source_.types[result].kind != pcf::TypeKind::boolean)
      return cond(arguments[0], numeral(0, span), numeral(1, span), span);
    break;
  default: break;
  }
  return target_.add_call(*namesake_of(name), arguments, types_.translate(result), span);
}

lrec::TermId Translator::step_by_one(pcf::Primitive direction, TermId operand, Span span) {
  if (!syntax_.has_integers)
    return target_.add_call(*namesake_of(direction), operand, number, span);
  return target_.add_call(direction == pcf::Primitive::succ ? Builtin::iadd : Builtin::isub,
                          {operand, numeral(1, span)}, number, span);
}

lrec::TermId Translator::apply(pcf::Apply apply, Span span) {
  // Looks for a constant that has just all its arguments here.
  llvm::SmallVector<pcf::TermId, 3> last_first;
  for (const pcf::Apply* call = &apply;
       call != nullptr && last_first.size() < arity_of(pcf::Primitive::cond);) {
    last_first.push_back(call->argument);
    const pcf::TermId head =
        result_.is_eager() ? syntax_.without_annotations(call->function) : call->function;
    if (const auto* constant = syntax_.as<pcf::Constant>(head);
        constant != nullptr && !is_builtin(constant->primitive) &&
        arity_of(constant->primitive) == last_first.size()) {
      llvm::SmallVector<TermId, 3> arguments;
      for (const pcf::TermId argument : llvm::reverse(last_first))
        arguments.push_back(term(argument));
      return primitive(head, arguments, span);
    }
    call = syntax_.as<pcf::Apply>(head);
  }
  return target_.add(lrec::Apply{term(apply.function), term(apply.argument)}, span);
}

lrec::TermId Translator::binary(pcf::Binary binary, Span span) {
  const TermId left = term(binary.left);
  const TermId right = term(binary.right);
  const auto forward = [&](Builtin name) {
    return target_.add_call(name, {left, right}, number, span);
  };
  using enum lrec::Operation;
  const auto calculate = [&](lrec::Operation operation) {
    return forward(builtin_for(operation, syntax_.has_integers));
  };
  const Builtin less = builtin_for(order, syntax_.has_integers);
  const auto greater = [&] {
    if (!syntax_.first_print)
      return target_.add_call(less, {right, left}, number, span);
    // The left operand must still come first.
    const VariableId name = add_variable("left", number, span);
    const TermId test = target_.add_call(less, {right, use(name, span)}, number, span);
    return target_.add(lrec::Let{name, left, test}, span);
  };
  switch (binary.op) {
  case pcf::Operator::disjunction: return cond(left, target_.add_numeral(0, span), right, span);
  case pcf::Operator::conjunction: return cond(left, right, target_.add_numeral(1, span), span);
  case pcf::Operator::equal: return calculate(equality);
  case pcf::Operator::unequal: return negate(calculate(equality), span);
  case pcf::Operator::less: return forward(less);
  case pcf::Operator::less_or_equal: return negate(greater(), span);
  case pcf::Operator::greater: return greater();
  case pcf::Operator::greater_or_equal: return negate(forward(less), span);
  case pcf::Operator::add: return calculate(sum);
  case pcf::Operator::subtract: return calculate(difference);
  case pcf::Operator::multiply: return calculate(product);
  case pcf::Operator::divide: return calculate(quotient);
  case pcf::Operator::remainder: return calculate(remainder);
  case pcf::Operator::power: return calculate(power);
  case pcf::Operator::signed_add: return forward(Builtin::iadd);
  case pcf::Operator::signed_subtract: return forward(Builtin::isub);
  case pcf::Operator::signed_multiply: return forward(Builtin::imul);
  }
  support::bug("unknown operator");
}

/// The recursor's count as a natural. The integer n ≥ 0 is written 2n, and a negative one counts 0.
lrec::TermId Translator::count_of(pcf::Recursor recursor) {
  const TermId count = term(recursor.count);
  if (!syntax_.has_integers)
    return count;
  const Span span = syntax_.terms[recursor.count].span;
  const VariableId name = add_variable("count", number, span);
  const auto call = [&](Builtin builtin, unsigned operand) {
    return target_.add_call(builtin, {use(name, span), target_.add_numeral(operand, span)}, number,
                            span);
  };
  const TermId is_negative = call(Builtin::ilt, 0);
  const TermId half = call(Builtin::div, 2);
  return target_.add(lrec::Let{name, count, cond(is_negative, numeral(0, span), half, span)}, span);
}

/// natrec n a (\x y. b), or with `_` for x, iter n a (\y. b).
lrec::TermId Translator::recursor(pcf::Recursor recursor, Span span) {
  const TermId count = count_of(recursor);
  const TermId zero = term(recursor.zero);
  const pcf::BinderId predecessor = syntax_.sole_binder(recursor.predecessor);
  const bool is_iterator = syntax_.binders[predecessor].name == "_";
  VariableId previous = bind(predecessor);
  VariableId result = bind(recursor.result);
  TermId body = term(recursor.positive);
  // These put a `let` between the step's parameter and the name that the body uses.
  const auto rebind = [&](VariableId& name, auto value_of) {
    const VariableId parameter = target_.variables.add(target_.variables[name]);
    body = target_.add(
        lrec::Let{std::exchange(name, parameter), value_of(use(parameter, span)), body}, span);
  };
  if (syntax_.has_integers && !is_iterator)
    rebind(previous, [&](TermId natural) {
      return target_.add_call(Builtin::mul, {natural, target_.add_numeral(2, span)}, number, span);
    });
  // Each step first evaluates the one before it, so they run from 0 upwards.
  if (result_.is_strict() && syntax_.binders[recursor.result].name != "_")
    rebind(result, std::identity());
  const TermId step = target_.add(lrec::Lambda{result, body}, span);
  if (is_iterator)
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
  const bool is_named = named != nullptr && !result_.is_eager();
  const VariableId subject = is_named ? named->variable : add_variable("n", number, span);
  const TermId less = step_by_one(pcf::Primitive::pred, use(subject, span), span);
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
