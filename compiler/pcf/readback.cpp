#include "pcf/readback.h"

#include "support/match.h"

#include <fmt/format.h>

#include <algorithm>

namespace pcfc::pcf {
namespace {

Phrase read_code(const Program& program, const Code& code, std::size_t room) {
  return print(
      program, code.term, room, [&](BinderId binder, std::size_t left) -> std::optional<Phrase> {
        const Environment& scope = find_scope(program, code.environment, binder);
        if (!scope || !scope->thunk || std::holds_alternative<Fixpoint>(scope->thunk->state))
          return std::nullopt;
        return read_back(program, scope->thunk, left);
      });
}

/// `room` less what `text` takes.
std::size_t after(const std::string& text, std::size_t room) {
  return room - std::min(room, text.size());
}

Phrase applied(const Program& program, Phrase function, const ThunkRef& argument,
               std::size_t room) {
  if (!argument)
    return function;
  const Phrase operand = read_back(program, argument, after(function.text, room));
  return {function.text + " " + operand.at(Precedence::atom), Precedence::application};
}

Phrase read_value(const Program& program, const Value& value, std::size_t room) {
  return support::match(
      value,
      [](const support::Natural& number) {
        return Phrase{number.get_str(), number < 0 ? Precedence::product : Precedence::atom};
      },
      [](bool truth) { return Phrase{truth ? "true" : "false"}; },
      [&](const Closure& closure) {
        return read_code(program, {closure.term, closure.environment}, room);
      },
      [&](const Components& pair) {
        const std::string start = "(" + read_back(program, pair.first, room - 1).text + ", ";
        return Phrase{start + read_back(program, pair.second, after(start, room)).text + ")"};
      },
      [&](const Partial& partial) {
        const Phrase head = print(program, partial.constant, room);
        return applied(program, applied(program, head, partial.test, room), partial.zero, room);
      });
}

Phrase read_recursion(const Program& program, const Recursion& recursion, std::size_t room) {
  const Recursor& node = *program.as<Recursor>(recursion.code.term);
  const auto branch = [&](TermId term) {
    return read_code(program, {term, recursion.code.environment}, room / 2).text;
  };
  const bool recursive = node.result.valid();
  return {fmt::format("{} {} {{ z => {} | s {}{}{} => {} }}", recursive ? "rec" : "ifz",
                      recursion.count.get_str(), branch(node.zero),
                      program.binders[program.sole_binder(node.predecessor)].name,
                      recursive ? " with " : "", recursive ? program.binders[node.result].name : "",
                      branch(node.positive)),
          Precedence::application};
}

} // namespace

Phrase read_back(const Program& program, const Computation& computation, std::size_t room) {
  if (room == 0)
    return {"…"};
  return support::match(
      computation, [&](const Value& value) { return read_value(program, value, room); },
      [&](const Code& code) { return read_code(program, code, room); },
      [&](const Fixpoint& fixpoint) { return applied(program, {"Y"}, fixpoint.function, room); },
      [&](const Recursion& recursion) { return read_recursion(program, recursion, room); },
      [&](const Unrolling& name) { return Phrase{program.binders[name.binder].name}; },
      [&](const Selection& name) { return Phrase{program.binders[name.binder].name}; },
      [&](const ThunkRef& thunk) { return read_back(program, thunk->state, room); });
}

} // namespace pcfc::pcf
