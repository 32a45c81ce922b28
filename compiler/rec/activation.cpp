#include "rec/activation.h"

#include "support/match.h"

#include <utility>

namespace pcfc::rec {
namespace {

/// From the loosest to the tightest.
enum class Precedence : std::uint8_t { open, sum, product, atom };

class Writer {
public:
  Writer(const Program& program, std::size_t room) : program_(program), room_(room) {}

  void write(const Computation& computation, Precedence place = Precedence::open);
  void write_call(EquationId callee, const std::vector<Computation>& arguments);
  std::string take() { return std::move(text_); }

private:
  void write_code(const Code& code, Precedence place);

  const Program& program_;
  std::size_t room_;
  std::string text_;
  /// Depth counts against the room too, since a term may nest deeply before its first byte.
  std::size_t depth_ = 0;
};

Precedence precedence_of(const Term& term) {
  if (const auto* binary = std::get_if<Binary>(&term.node))
    return binary->op == Operator::multiply ? Precedence::product : Precedence::sum;
  const bool is_open =
      std::holds_alternative<If>(term.node) || std::holds_alternative<Let>(term.node);
  return is_open ? Precedence::open : Precedence::atom;
}

void Writer::write(const Computation& computation, Precedence place) {
  if (text_.size() + depth_ >= room_) {
    text_ += text_.ends_with("…") ? "" : "…";
  } else if (const auto* code = std::get_if<Code>(&computation)) {
    const bool bracketed = precedence_of(program_.terms[code->term]) < place;
    text_ += bracketed ? "(" : "";
    ++depth_;
    write_code(*code, place);
    --depth_;
    text_ += bracketed ? ")" : "";
  } else {
    text_ += std::get<support::Integer>(computation).get_str();
  }
}

void Writer::write_code(const Code& code, Precedence place) {
  const auto part = [&](TermId term) { return Code{term, code.environment}; };
  support::match(
      program_.terms[code.term].node, [&](const Number& number) { write(number.value); },
      [&](Variable variable) {
        write(find_activation(code.environment, variable.equation)->arguments[variable.index],
              place);
      },
      [&](const Call& call) {
        std::vector<Computation> arguments;
        arguments.reserve(call.arguments.size());
        for (const TermId argument : call.arguments)
          arguments.emplace_back(part(argument));
        write_call(call.equation, arguments);
      },
      [&](Binary binary) {
        const bool is_product = binary.op == Operator::multiply;
        write(part(binary.left), is_product ? Precedence::product : Precedence::sum);
        text_ += ' ';
        text_ += spelling_of(binary.op);
        text_ += ' ';
        write(part(binary.right), is_product ? Precedence::atom : Precedence::product);
      },
      [&](If conditional) {
        text_ += "if ";
        write(part(conditional.test));
        text_ += " then ";
        write(part(conditional.zero));
        text_ += " else ";
        write(part(conditional.otherwise));
      },
      [&](Let let) {
        text_ += "let rec … in ";
        write(part(let.body));
      });
}

void Writer::write_call(EquationId callee, const std::vector<Computation>& arguments) {
  text_ += program_.equations[callee].name.text;
  std::string_view separator = "(";
  for (const Computation& argument : arguments) {
    text_ += std::exchange(separator, ", ");
    write(argument);
  }
  text_ += arguments.empty() ? "" : ")";
}

} // namespace

const Environment& find_activation(const Environment& environment, EquationId equation) {
  const Environment* activation = &environment;
  while (*activation && (*activation)->equation != equation)
    activation = &(*activation)->outer;
  return *activation;
}

std::string read_back(const Program& program, const Computation& computation, std::size_t room) {
  Writer writer(program, room);
  writer.write(computation);
  return writer.take();
}

std::string read_back_call(const Program& program, const Activation& activation, std::size_t room) {
  Writer writer(program, room);
  writer.write_call(activation.equation, activation.arguments);
  return writer.take();
}

} // namespace pcfc::rec
