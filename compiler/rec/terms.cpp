// The bodies of equations. Arithmetic tests only the signs that are not known.
#include "rec/translator.h"
#include "support/match.h"

namespace pcfc::rec {
namespace {

using support::Integer;

support::Natural code_of(const Integer& value) {
  return value < 0 ? Integer((-2 * value) - 1) : Integer(2 * value);
}

} // namespace

pcf::TermId Translator::term(TermId id) {
  const Span span = source_.terms[id].span;
  return support::match(
      source_.terms[id].node,
      [&](const Number& number) { return target_.add_number(code_of(number.value), span); },
      [&](Variable variable) {
        return target_.add(pcf::Variable{parameters_[variable.equation][variable.index]}, span);
      },
      [&](const Call& node) {
        pcf::TermId applied = callee(node);
        for (const TermId argument : node.arguments)
          applied = target_.add(pcf::Apply{applied, term(argument)}, span);
        return applied;
      },
      [&](Binary node) {
        return (*signs_)[id].is_natural ? on_naturals(node, span)
                                        : binary(node, (*signs_)[id], span);
      },
      [&](If node) { return conditional(node, span); },
      [&](Let let) { return local_declaration(let, span); });
}

/// The operands and the result have even codes, so only a product needs correcting.
pcf::TermId Translator::on_naturals(Binary binary, Span span) {
  const pcf::TermId left = term(binary.left);
  const pcf::TermId right = term(binary.right);
  if (binary.op != Operator::multiply) {
    const auto op = binary.op == Operator::add ? pcf::Operator::add : pcf::Operator::subtract;
    return target_.add(pcf::Binary{op, left, right}, span);
  }
  const pcf::TermId half =
      target_.add(pcf::Binary{pcf::Operator::divide, right, target_.add_number(2, span)}, span);
  return target_.add(pcf::Binary{pcf::Operator::multiply, left, half}, span);
}

pcf::TermId Translator::binary(Binary binary, Sign sign, Span span) {
  if (sign.keeps_sign)
    return call("int_count_down", {term(binary.left), term(binary.right)}, span);
  if (const Integer* right = literal(binary.right))
    return with_literal(binary.op, binary.left, *right, span);
  if (const Integer* left = literal(binary.left)) {
    if (binary.op != Operator::subtract)
      return with_literal(binary.op, binary.right, *left, span);
    if (*left == 0)
      return call("int_negate", {term(binary.right)}, span);
  }
  const std::initializer_list<pcf::TermId> operands{term(binary.left), term(binary.right)};
  if (binary.op == Operator::multiply)
    return call("int_multiply", operands, span);
  return call(binary.op == Operator::add ? "int_add" : "int_subtract", operands, span);
}

/// operand op literal. The literal's sign is known, so only the operand's is tested.
pcf::TermId Translator::with_literal(Operator op, TermId operand, const Integer& literal,
                                     Span span) {
  const Integer size = abs(literal);
  if (op == Operator::multiply) {
    const pcf::TermId scaled =
        call("int_scale", {term(operand), target_.add_number(size, span)}, span);
    return literal < 0 ? call("int_negate", {scaled}, span) : scaled;
  }
  const bool increases = (op == Operator::add) == (literal >= 0);
  return call(increases ? "int_increase" : "int_decrease",
              {term(operand), target_.add_number(code_of(size), span)}, span);
}

/// Only 0 has the code 0, and a difference is 0 just when the two codes are equal.
pcf::TermId Translator::conditional(If conditional, Span span) {
  const Term& test = source_.terms[conditional.test];
  const auto* difference = std::get_if<Binary>(&test.node);
  const bool compares = difference != nullptr && difference->op == Operator::subtract;
  const pcf::TermId condition =
      compares ? target_.add(pcf::Binary{pcf::Operator::equal, term(difference->left),
                                         term(difference->right)},
                             test.span)
               : term(conditional.test);
  return target_.add(
      pcf::If{!compares, condition, term(conditional.zero), term(conditional.otherwise)}, span);
}

pcf::TermId Translator::call(std::string_view name, std::initializer_list<pcf::TermId> arguments,
                             Span span) {
  pcf::TermId applied = prelude_.use(name, span);
  for (const pcf::TermId argument : arguments)
    applied = target_.add(pcf::Apply{applied, argument}, span);
  return applied;
}

const Integer* Translator::literal(TermId term) const {
  const auto* number = std::get_if<Number>(&source_.terms[term].node);
  return number == nullptr ? nullptr : &number->value;
}

} // namespace pcfc::rec
