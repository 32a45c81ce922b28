// REC to PCF. The integer n becomes the natural 2n, and -n becomes 2n - 1.
//
// PCF is by name, so REC by name maps onto it directly. By value, a function first forces its
// parameters, unless its body is sure to evaluate them all:
//
//     f(x, y) = if x then 0 else y   becomes   let f x y = ifz x * 0 + y * 0 then … else 0
#include "rec/rec.h"

#include "support/match.h"
#include "support/scalar.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::rec {
namespace {

using support::Span;

pcf::Operator signed_operator(Operator op) {
  if (op == Operator::multiply)
    return pcf::Operator::signed_multiply;
  return op == Operator::add ? pcf::Operator::signed_add : pcf::Operator::signed_subtract;
}

class Translator {
public:
  Translator(const Program& source, support::Strategy strategy);

  pcf::Program program();

private:
  pcf::BindingId binding(const Group& group);
  pcf::TermId function(EquationId id);
  pcf::TermId force_parameters(EquationId id, pcf::TermId body);
  pcf::TermId term(TermId id);

  const Program& source_;
  support::Strategy strategy_;
  pcf::Program target_;
  support::IdVector<EquationId, pcf::BinderId> functions_;
  support::IdVector<EquationId, std::vector<pcf::BinderId>> parameters_;
};

Translator::Translator(const Program& source, support::Strategy strategy)
    : source_(source), strategy_(strategy) {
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
  target_.items = std::move(items);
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
  if (strategy_ == support::Strategy::value && !evaluates_all_parameters(source_, id))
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
    const pcf::TermId forced = target_.add(pcf::Binary{pcf::Operator::multiply,
                                                       target_.add(pcf::Variable{parameter}, span),
                                                       target_.add_number(0, span)},
                                           span);
    zero = zero.valid() ? target_.add(pcf::Binary{pcf::Operator::add, zero, forced}, span) : forced;
  }
  return target_.add(pcf::If{/*on_number=*/true, zero, body, target_.add_number(0, span)}, span);
}

pcf::TermId Translator::term(TermId id) {
  const Span span = source_.terms[id].span;
  return support::match(
      source_.terms[id].node,
      [&](const Number& number) {
        return target_.add_number(support::encode_integer(number.value), span);
      },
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
        return target_.add(pcf::Binary{signed_operator(node.op), term(node.left), term(node.right)},
                           span);
      },
      [&](If node) {
        return target_.add(
            pcf::If{/*on_number=*/true, term(node.test), term(node.zero), term(node.otherwise)},
            span);
      },
      [&](Let let) {
        pcf::TermId body = term(let.body);
        for (const Group& group : llvm::reverse(source_.declarations[let.declaration].groups))
          body = target_.add(pcf::Let{binding(group), body}, span);
        return body;
      });
}

} // namespace

pcf::TypedProgram to_pcf(const Program& program, support::Strategy strategy,
                         support::Diagnostics& diagnostics) {
  pcf::TypedProgram typed = pcf::infer(Translator(program, strategy).program(), diagnostics);
  diagnostics.reject_if_errors();
  return typed;
}

} // namespace pcfc::rec
