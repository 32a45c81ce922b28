// PCF is by name, so REC by name maps onto it directly. By value, a function first forces its
// parameters, unless its body is sure to evaluate them all:
//
//     f(x, y) = if x then 0 else y   becomes   let f x y = ifz force x + force y then … else 0
#include "rec/to_pcf.h"

#include "rec/prelude.h"
#include "rec/signs.h"
#include "rec/strictness.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

#include <initializer_list>
#include <utility>

namespace pcfc::rec {
namespace {

using support::Integer;
using support::Span;

support::Natural code_of(const Integer& value) {
  return value < 0 ? Integer((-2 * value) - 1) : Integer(2 * value);
}

class Translator {
public:
  Translator(const Program& source, support::Strategy strategy, support::Diagnostics& diagnostics);

  pcf::Program program();

private:
  pcf::BindingId binding(const Group& group);
  pcf::TermId function(EquationId id);
  pcf::TermId force_parameters(EquationId id, pcf::TermId body);
  pcf::TermId term(TermId id);
  pcf::TermId on_naturals(Binary binary, Span span);
  pcf::TermId binary(Binary binary, Sign sign, Span span);
  pcf::TermId with_literal(Operator op, TermId operand, const Integer& literal, Span span);
  pcf::TermId conditional(If conditional, Span span);
  pcf::TermId call(std::string_view name, std::initializer_list<pcf::TermId> arguments, Span span);
  [[nodiscard]] const Integer* literal(TermId term) const;

  const Program& source_;
  support::Strategy strategy_;
  support::IdVector<TermId, Sign> signs_;
  pcf::Program target_;
  Prelude prelude_;
  support::IdVector<EquationId, pcf::BinderId> functions_;
  support::IdVector<EquationId, std::vector<pcf::BinderId>> parameters_;
};

Translator::Translator(const Program& source, support::Strategy strategy,
                       support::Diagnostics& diagnostics)
    : source_(source), strategy_(strategy), signs_(find_signs(source)),
      prelude_(target_, diagnostics) {
  for (const Equation& equation : source.equations) {
    functions_.add(target_.binders.add({equation.name.text, equation.name.span}));
    std::vector<pcf::BinderId>& binders = parameters_[parameters_.add({})];
    for (const Name& parameter : equation.parameters)
      binders.push_back(target_.binders.add({parameter.text, parameter.span}));
  }
}

pcf::Program Translator::program() {
  std::vector<pcf::Item> items;
  for (const Group& group : source_.declarations[Program::top_level].groups)
    items.push_back({binding(group), source_.equations[group.equations.front()].name.span});
  for (const TermId result : source_.results)
    items.push_back({pcf::Result{term(result)}, source_.terms[result].span});
  if (source_.results.empty()) {
    const Span span = source_.equations[source_.main()].name.span;
    const pcf::TermId main = target_.add(pcf::Variable{functions_[source_.main()]}, span);
    items.push_back({pcf::Result{main, /*implied=*/true}, span});
  }
  target_.items = prelude_.used_items();
  llvm::append_range(target_.items, items);
  return std::move(target_);
}

pcf::BindingId Translator::binding(const Group& group) {
  pcf::Binding binding{group.recursive, {}, source_.equations[group.equations.front()].name.span};
  for (const EquationId id : group.equations)
    binding.clauses.push_back({target_.add_pattern(functions_[id]), function(id)});
  return target_.add_binding(std::move(binding));
}

pcf::TermId Translator::function(EquationId id) {
  const Equation& equation = source_.equations[id];
  pcf::TermId body = term(equation.body);
  if (strategy_ == support::Strategy::value && !needed_parameters(source_, id).all())
    body = force_parameters(id, body);
  for (const pcf::BinderId parameter : llvm::reverse(parameters_[id]))
    body = target_.add(pcf::Function{target_.add_pattern(parameter), body},
                       join(equation.name.span, source_.terms[equation.body].span));
  return body;
}

/// One test forces them all, so that the function is plainly strict in each.
pcf::TermId Translator::force_parameters(EquationId id, pcf::TermId body) {
  const Span span = source_.equations[id].name.span;
  pcf::TermId zero;
  for (const pcf::BinderId parameter : parameters_[id]) {
    const pcf::TermId forced = call("force", {target_.add(pcf::Variable{parameter}, span)}, span);
    zero = zero.valid() ? target_.add(pcf::Binary{pcf::Operator::add, zero, forced}, span) : forced;
  }
  return target_.add(pcf::If{/*on_number=*/true, zero, body, target_.add_number(0, span)}, span);
}

pcf::TermId Translator::term(TermId id) {
  const Span span = source_.terms[id].span;
  return support::match(
      source_.terms[id].node,
      [&](const Number& number) { return target_.add_number(code_of(number.value), span); },
      [&](Variable variable) {
        return target_.add(pcf::Variable{parameters_[variable.equation][variable.index]}, span);
      },
      [&](const Call& node) {
        pcf::TermId applied = target_.add(pcf::Variable{functions_[node.equation]}, node.name.span);
        for (const TermId argument : node.arguments)
          applied = target_.add(pcf::Apply{applied, term(argument)}, span);
        return applied;
      },
      [&](Binary node) {
        return signs_[id].is_natural ? on_naturals(node, span) : binary(node, signs_[id], span);
      },
      [&](If node) { return conditional(node, span); },
      [&](Let let) {
        pcf::TermId body = term(let.body);
        for (const Group& group : llvm::reverse(source_.declarations[let.declaration].groups))
          body = target_.add(pcf::Let{binding(group), body}, span);
        return body;
      });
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

} // namespace

pcf::TypedProgram to_pcf(const Program& program, support::Strategy strategy,
                         support::Diagnostics& diagnostics) {
  return pcf::infer(Translator(program, strategy, diagnostics).program(), diagnostics);
}

} // namespace pcfc::rec
