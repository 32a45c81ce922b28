// A negative value starts at a literal, a subtraction or a top-level parameter, and flows into the
// terms around it, from arguments to local parameters, and from definitions to calls. All else is
// natural:
//
//     fib(n) = if n then 0 else if n - 1 then 1 else fib(n - 1) + fib(n - 2)
//
// Here `n - 1` and `n - 2` have the sign of `n`, so on naturals every term is natural.
#include "rec/signs.h"

#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::rec {
namespace {

class SignAnalysis {
public:
  /// Without `on_naturals` it finds that table, and with it the other.
  SignAnalysis(const Program& program, const SignTable* on_naturals);

  SignTable run();

private:
  struct Parameter {
    /// In the branch being visited, the parameter is none of 0 to `excluded` - 1.
    unsigned long excluded = 0;
    std::vector<TermId> arguments;
    /// The first stands for them all in the flow.
    TermId first_use;
  };
  /// `parameter - amount`. A parameter alone has the amount 0.
  struct Offset {
    Parameter* parameter = nullptr;
    support::Integer amount;
  };

  void visit(DeclarationId declaration);
  void visit(TermId term);
  void visit_call(TermId term, const Call& call);
  void visit_binary(TermId term, Binary binary);
  void visit_conditional(TermId term, If conditional);
  Offset as_offset(TermId term);
  void connect_parameters(EquationId equation);
  void flow(TermId from, TermId to) { flows_[from].push_back(to); }

  const Program& program_;
  const SignTable* on_naturals_;
  SignTable signs_;
  support::IdVector<TermId, std::vector<TermId>> flows_;
  support::IdVector<EquationId, std::vector<Parameter>> parameters_;
  /// The terms that may be negative, and have yet to pass that on.
  std::vector<TermId> negative_;
};

SignAnalysis::SignAnalysis(const Program& program, const SignTable* on_naturals)
    : program_(program), on_naturals_(on_naturals), signs_(program.terms.size()),
      flows_(program.terms.size()) {
  for (const Equation& equation : program.equations)
    parameters_.add(std::vector<Parameter>(equation.parameters.size()));
}

SignTable SignAnalysis::run() {
  visit(Program::top_level);
  for (const TermId result : program_.results)
    visit(result);
  for (const EquationId equation : program_.equations.ids())
    connect_parameters(equation);
  while (!negative_.empty()) {
    const TermId term = negative_.back();
    negative_.pop_back();
    if (std::exchange(signs_[term].is_natural, false))
      llvm::append_range(negative_, flows_[term]);
  }
  return std::move(signs_);
}

void SignAnalysis::visit(DeclarationId declaration) {
  for (const EquationId equation : program_.declarations[declaration].equations)
    visit(program_.equations[equation].body);
}

void SignAnalysis::visit(TermId term) {
  support::match(
      program_.terms[term].node,
      [&](const Number& number) {
        if (number.value < 0)
          negative_.push_back(term);
      },
      [&](Variable variable) {
        TermId& first_use = parameters_[variable.equation][variable.index].first_use;
        if (first_use.valid())
          flow(first_use, term);
        else
          first_use = term;
      },
      [&](const Call& call) { visit_call(term, call); },
      [&](Binary binary) { visit_binary(term, binary); },
      [&](If conditional) { visit_conditional(term, conditional); },
      [&](Let let) {
        visit(let.declaration);
        visit(let.body);
        flow(let.body, term);
      });
}

void SignAnalysis::visit_call(TermId term, const Call& call) {
  const bool is_local = !program_.is_top_level(call.equation);
  for (const auto [argument, parameter] :
       llvm::zip_equal(call.arguments, parameters_[call.equation])) {
    visit(argument);
    if (is_local)
      parameter.arguments.push_back(argument);
    else
      flow(argument, term);
  }
  const TermId body = program_.equations[call.equation].body;
  if (is_local || on_naturals_ == nullptr)
    flow(body, term);
  else if (!(*on_naturals_)[body].is_natural)
    negative_.push_back(term);
}

void SignAnalysis::visit_binary(TermId term, Binary binary) {
  for (const TermId operand : {binary.left, binary.right}) {
    visit(operand);
    flow(operand, term);
  }
  if (binary.op != Operator::subtract)
    return;
  const Offset offset = as_offset(term);
  if (offset.parameter != nullptr && offset.amount >= 0 &&
      offset.amount <= offset.parameter->excluded)
    signs_[term].keeps_sign = true;
  else
    negative_.push_back(term);
}

void SignAnalysis::visit_conditional(TermId term, If conditional) {
  visit(conditional.test);
  visit(conditional.zero);
  const Offset tested = as_offset(conditional.test);
  if (tested.parameter != nullptr && tested.amount == tested.parameter->excluded) {
    ++tested.parameter->excluded;
    visit(conditional.otherwise);
    --tested.parameter->excluded;
  } else {
    visit(conditional.otherwise);
  }
  flow(conditional.zero, term);
  flow(conditional.otherwise, term);
}

SignAnalysis::Offset SignAnalysis::as_offset(TermId term) {
  Offset offset;
  if (const auto* binary = std::get_if<Binary>(&program_.terms[term].node)) {
    const auto* number = std::get_if<Number>(&program_.terms[binary->right].node);
    if (binary->op != Operator::subtract || number == nullptr)
      return offset;
    offset.amount = number->value;
    term = binary->left;
  }
  if (const auto* variable = std::get_if<Variable>(&program_.terms[term].node))
    offset.parameter = &parameters_[variable->equation][variable->index];
  return offset;
}

void SignAnalysis::connect_parameters(EquationId equation) {
  const bool takes_integers = on_naturals_ != nullptr && program_.is_top_level(equation);
  for (const Parameter& parameter : parameters_[equation]) {
    if (!parameter.first_use.valid())
      continue;
    if (takes_integers)
      negative_.push_back(parameter.first_use);
    for (const TermId argument : parameter.arguments)
      flow(argument, parameter.first_use);
  }
}

} // namespace

Signs find_signs(const Program& program) {
  Signs signs;
  signs.on_naturals = SignAnalysis(program, nullptr).run();
  signs.on_integers = SignAnalysis(program, &signs.on_naturals).run();
  return signs;
}

} // namespace pcfc::rec
