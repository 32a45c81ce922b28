// A premise that must be evaluated first leaves a frame on an explicit stack, so a deep run takes
// no native stack.
#include "rec/evaluate.h"

#include "rec/activation.h"
#include "rec/read.h"
#include "support/match.h"
#include "support/scalar.h"

#include <fmt/format.h>

#include <deque>
#include <ostream>
#include <utility>

namespace pcfc::rec {
namespace {

using support::Integer;
using support::Strategy;

Integer calculate(Operator op, const Integer& left, const Integer& right) {
  if (op == Operator::multiply)
    return left * right;
  return op == Operator::add ? Integer(left + right) : Integer(left - right);
}

class Engine {
public:
  Engine(const Program& program, Strategy strategy, support::Stepper& stepper)
      : program_(program), strategy_(strategy), stepper_(stepper) {}

  Integer run(Computation head);
  Computation call(EquationId callee, std::vector<Computation> arguments,
                   const Environment& caller);

private:
  // Each frame is named for the value that it waits for.
  /// Of the If or Binary `code`.
  struct FirstOperand {
    Code code;
  };
  struct SecondOperand {
    Operator op;
    Integer left;
  };
  /// By value, before the call; by need, on its first use.
  struct Argument {
    Environment activation;
    std::size_t index;
  };
  using Frame = std::variant<FirstOperand, SecondOperand, Argument>;

  Computation evaluate(const Code& code);
  Computation resume(const Frame& frame, const Integer& value);
  Computation enter(const Environment& activation, std::size_t evaluated);
  Computation first(Computation premise, Frame frame);

  const Program& program_;
  Strategy strategy_;
  support::Stepper& stepper_;
  pcf::Heap heap_;
  std::deque<Frame> stack_;
};

Integer Engine::run(Computation head) {
  while (true) {
    if (const auto* code = std::get_if<Code>(&head)) {
      head = evaluate(*code);
    } else if (stack_.empty()) {
      return std::get<Integer>(std::move(head));
    } else {
      const Frame frame = std::move(stack_.back());
      stack_.pop_back();
      head = resume(frame, std::get<Integer>(head));
    }
  }
}

Computation Engine::evaluate(const Code& code) {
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
      [&](const Call& node) {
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

Computation Engine::resume(const Frame& frame, const Integer& value) {
  return support::match(
      frame,
      [&](const FirstOperand& waiting) -> Computation {
        const auto part = [&](TermId term) { return Code{term, waiting.code.environment}; };
        const auto& node = program_.terms[waiting.code.term].node;
        if (const auto* binary = std::get_if<Binary>(&node))
          return first(part(binary->right), SecondOperand{binary->op, value});
        const If conditional = std::get<If>(node);
        stepper_.step(value == 0 ? "if-then" : "if-else", [&](unsigned columns) {
          return fmt::format("if {} then {} else {}", value.get_str(),
                             read_back(program_, part(conditional.zero), columns),
                             read_back(program_, part(conditional.otherwise), columns));
        });
        return part(value == 0 ? conditional.zero : conditional.otherwise);
      },
      [&](const SecondOperand& waiting) -> Computation {
        stepper_.step("op", [&](unsigned /*columns*/) {
          return fmt::format("{} {} {}", waiting.left.get_str(), spelling_of(waiting.op),
                             value.get_str());
        });
        return calculate(waiting.op, waiting.left, value);
      },
      [&](const Argument& waiting) -> Computation {
        waiting.activation->arguments[waiting.index] = value;
        return strategy_ == Strategy::value ? enter(waiting.activation, waiting.index + 1) : value;
      });
}

Computation Engine::call(EquationId callee, std::vector<Computation> arguments,
                         const Environment& caller) {
  const Environment activation = heap_.make<Activation>();
  activation->equation = callee;
  activation->arguments = std::move(arguments);
  activation->outer = find_activation(
      caller, program_.declarations[program_.equations[callee].declaration].enclosing);
  return enter(activation, 0);
}

/// By value, the arguments after the first `evaluated` are evaluated before the definition.
Computation Engine::enter(const Environment& activation, std::size_t evaluated) {
  if (strategy_ == Strategy::value && evaluated < activation->arguments.size())
    return first(activation->arguments[evaluated], Argument{activation, evaluated});
  stepper_.step("call",
                [&](unsigned columns) { return read_back_call(program_, *activation, columns); });
  return Code{program_.equations[activation->equation].body, activation};
}

/// Evaluates `premise`, and gives its value to `frame`.
Computation Engine::first(Computation premise, Frame frame) {
  pcf::check_stack(stack_.size());
  stack_.push_back(std::move(frame));
  return premise;
}

std::vector<Computation> read_arguments(const Program& program,
                                        std::span<const std::string> words) {
  const Equation result = program.results.empty() ? program.equations[program.main()] : Equation();
  const std::vector parameters(result.parameters.size(), support::Scalar::integer);
  std::vector<Computation> arguments;
  for (const support::Natural& code : support::parse_arguments(parameters, words, describe(result)))
    arguments.emplace_back(Integer(support::format_scalar(support::Scalar::integer, code)));
  return arguments;
}

} // namespace

void evaluate(const Program& program, Strategy strategy, std::span<const std::string> arguments,
              support::Stepper& stepper, std::ostream& out) {
  const std::vector<Computation> values = read_arguments(program, arguments);
  Engine engine(program, strategy, stepper);
  const auto print = [&](Computation result) {
    out << engine.run(std::move(result)).get_str() << '\n' << std::flush;
  };
  for (const TermId result : program.results)
    print(Code{result, nullptr});
  if (program.results.empty())
    print(engine.call(program.main(), values, nullptr));
}

} // namespace pcfc::rec
