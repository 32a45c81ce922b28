#include "rec/engine.h"

#include "rec/rec.h"
#include "support/match.h"
#include "support/scalar.h"

#include <fmt/format.h>

#include <ostream>
#include <utility>

namespace pcfc::rec {
namespace {

using support::Integer;
using support::Strategy;

Integer calculate(Operator op, const Integer& left, const Integer& right, std::uint64_t most_bits) {
  if (op == Operator::multiply)
    return support::checked_product(left, right, most_bits);
  return support::checked(op == Operator::add ? Integer(left + right) : Integer(left - right),
                          most_bits);
}

} // namespace

std::vector<Computation> Engine::results(std::span<const std::string> words) {
  const bool calls_main = program_.results.empty();
  const Equation main = calls_main ? program_.equations[program_.main()] : Equation();
  const std::vector parameters(main.parameters.size(), support::Scalar::integer);
  std::vector<Computation> arguments;
  for (const support::Natural& code : support::parse_arguments(parameters, words, describe(main)))
    arguments.emplace_back(support::decode_integer(code));
  if (calls_main)
    return {call(program_.main(), std::move(arguments), nullptr)};
  std::vector<Computation> terms;
  for (const TermId term : program_.results)
    terms.emplace_back(Code{term, nullptr});
  return terms;
}

Integer Engine::run(const Computation& result, Watcher* watcher) {
  state_ = {result, {}};
  watcher_ = watcher;
  stepper_.enter({});
  while (true) {
    if (watcher_ != nullptr)
      watcher_->before(state_);
    if (const auto* value = std::get_if<Integer>(&state_.head); value && state_.stack.empty())
      return *value;
    state_.head = support::match(
        state_.head, [&](const Code& code) { return evaluate(code); },
        [&](const Entry& entry) { return enter(entry); },
        [&](const Integer& value) { return resume(value); });
  }
}

Computation Engine::evaluate(const Code& code) {
  stepper_.note_evaluation(program_.terms[code.term].span);
  const auto part = [&](TermId term) { return Code{term, code.environment}; };
  return support::match(
      program_.terms[code.term].node,
      [](const Number& number) -> Computation { return number.value; },
      [&](Variable variable) {
        const Environment& activation = find_activation(code.environment, variable.equation);
        const Computation& argument = activation->arguments[variable.index];
        return strategy_ == Strategy::need ? first(argument, Argument{activation, variable.index})
                                           : argument;
      },
      [&](const Call& node) -> Computation {
        std::vector<Computation> arguments;
        arguments.reserve(node.arguments.size());
        for (const TermId argument : node.arguments)
          arguments.emplace_back(part(argument));
        return call(node.equation, std::move(arguments), code.environment);
      },
      [&](Binary binary) { return first(part(binary.left), FirstOperand{code}); },
      [&](If conditional) { return first(part(conditional.test), FirstOperand{code}); },
      [&](Let let) -> Computation { return part(let.body); });
}

Computation Engine::resume(const Integer& value) {
  Frame& frame = state_.stack.back();
  const auto pop = [&](Computation next) {
    state_.stack.pop_back();
    return next;
  };
  return support::match(
      frame,
      [&](const FirstOperand& waiting) -> Computation {
        const auto part = [&](TermId term) { return Code{term, waiting.code.environment}; };
        const auto& node = program_.terms[waiting.code.term].node;
        if (const auto* binary = std::get_if<Binary>(&node))
          return first(pop(part(binary->right)), SecondOperand{binary->op, value});
        const If conditional = std::get<If>(node);
        step(value == 0 ? "if-then" : "if-else", [&](unsigned columns) {
          return fmt::format("if {} then {} else {}", value.get_str(),
                             unloader_.excerpt(part(conditional.zero), columns),
                             unloader_.excerpt(part(conditional.otherwise), columns));
        });
        return pop(part(value == 0 ? conditional.zero : conditional.otherwise));
      },
      [&](const SecondOperand& waiting) {
        step("op", [&](unsigned /*columns*/) {
          return fmt::format("{} {} {}", waiting.left.get_str(), spelling_of(waiting.op),
                             value.get_str());
        });
        return pop(calculate(waiting.op, waiting.left, value, stepper_.most_bits()));
      },
      [&](const Argument& waiting) {
        waiting.activation->arguments[waiting.index] = value;
        return strategy_ == Strategy::value ? pop(Entry{waiting.activation, waiting.index + 1})
                                            : pop(value);
      });
}

Entry Engine::call(EquationId callee, std::vector<Computation> arguments,
                   const Environment& caller) {
  const Environment activation = heap_.make<Activation>();
  activation->equation = callee;
  activation->arguments = std::move(arguments);
  activation->outer = find_activation(
      caller, program_.declarations[program_.equations[callee].declaration].enclosing);
  return {activation};
}

/// By value, the arguments are evaluated before the definition.
Computation Engine::enter(const Entry& entry) {
  const auto& [activation, evaluated] = entry;
  if (strategy_ == Strategy::value && evaluated < activation->arguments.size())
    return first(activation->arguments[evaluated], Argument{activation, evaluated});
  const Equation& equation = program_.equations[activation->equation];
  stepper_.enter(equation.name.span);
  step("call", [&](unsigned columns) { return unloader_.excerpt(entry, columns); });
  return Code{equation.body, activation};
}

/// Evaluates `premise`, and gives its value to `frame`.
Computation Engine::first(Computation premise, Frame frame) {
  pcf::check_stack(state_.stack.size());
  state_.stack.push_back(std::move(frame));
  return premise;
}

void Engine::step(std::string_view rule, llvm::function_ref<std::string(unsigned columns)> redex) {
  if (watcher_ != nullptr)
    watcher_->step(state_, rule);
  stepper_.step(rule, redex);
}

void evaluate(const Program& program, Strategy strategy, std::span<const std::string> arguments,
              support::Stepper& stepper, std::ostream& out) {
  Engine engine(program, strategy, stepper);
  for (const Computation& result : engine.results(arguments))
    stepper.run_result(out, [&] { out << engine.run(result).get_str() << '\n' << std::flush; });
}

} // namespace pcfc::rec
