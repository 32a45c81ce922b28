// The stack machine's code as text, for --emit=machine.
#include "stack/stack.h"

#include "lrec/print.h"
#include "support/match.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::stack {
namespace {

class Printer {
public:
  explicit Printer(const Program& program) : program_(program), source_(program.source) {}

  [[nodiscard]] support::Listing print() const {
    support::Listing listing;
    std::string& text = listing.text;
    for (const RoutineId id : program_.routines.ids()) {
      const Routine& routine = program_.routines[id];
      text += fmt::format("{} {}:\n", routine.role == Role::frame ? "frame" : "term",
                          show(id, routine.environment));
      for (const Instruction& instruction : routine.instructions)
        listing.add_line("  " + show(instruction), instruction.span);
      text += '\n';
    }
    for (const auto [id, result] : llvm::zip(program_.results, source_.results))
      text += fmt::format("print {} : {}\n", show(id, program_.routines[id].environment),
                          lrec::print_type(source_.types, result.annotation));
    return listing;
  }

private:
  template <typename Item>
  [[nodiscard]] std::string list(const std::vector<Item>& items) const {
    return llvm::join(llvm::map_range(items, [&](const Item& item) { return show(Term(item)); }),
                      ", ");
  }

  template <typename Item>
  [[nodiscard]] std::string show(RoutineId id, const std::vector<Item>& items) const {
    return fmt::format("{}#{}{}", program_.routines[id].name, id.index,
                       items.empty() ? "" : "(" + list(items) + ")");
  }

  [[nodiscard]] std::string show(const Term& term) const {
    return support::match(
        term, [&](VariableId variable) { return source_.variables[variable].name; },
        [&](lrec::NumeralId numeral) { return source_.numerals[numeral].get_str(); },
        [&](const Closure& closure) { return show(closure.routine, closure.terms); });
  }

  /// Each rule, and then what it does.
  [[nodiscard]] std::string show(const Instruction& instruction) const {
    const auto line = [](std::string_view rule, const std::string& effect) {
      return fmt::format("{:<6} {}", rule, effect);
    };
    const auto pair = [&](const auto& it) {
      return fmt::format("<{}, {}>", show(it.first), show(it.second));
    };
    return support::match(
        instruction.operation,
        [&](const App& it) { return line("app", "push " + show(it.argument)); },
        [&](const Let& it) { return line("let", "push " + show(it.frame)); },
        [&](const Rec& it) { return line("rec", "push " + show(it.frame)); },
        [&](const Abs& it) { return line("abs", "pop " + show(it.parameter)); },
        [&](const Pair1& it) { return line("pair1", "on " + pair(it)); },
        [&](const Pair2& it) {
          return line("pair2", fmt::format("on {}: push {}", pair(it), show(it.frame)));
        },
        [&](const Zero& it) {
          return line("zero",
                      fmt::format("on 0: erase {}; enter {}", list(it.erased), show(it.base)));
        },
        [&](const Succ& it) {
          return line("succ", fmt::format("on S {}: copy {}; push {}", show(it.predecessor),
                                          list(it.copied), show(it.argument)));
        },
        [&](const Put& it) { return line("put", "push " + show(it.frame)); },
        [&](const Count& it) {
          return line("count", fmt::format("on S t: put t, with {} + 1", show(it.count)));
        },
        [&](const Write& it) {
          return line("write", fmt::format("on n: {} (n + {})",
                                           spell_put(source_.formats[it.format]), show(it.count)));
        },
        [&](Stop) { return line("", "stop"); },
        [&](const Enter& it) { return line("", "enter " + show(it.term)); },
        [&](const Pair& it) { return line("", "return " + pair(it)); },
        [&](const Successor& it) { return line("", "return S " + show(it.rest)); });
  }

  const Program& program_;
  const lrec::Program& source_;
};

} // namespace

support::Listing list(const Program& program) {
  return Printer(program).print();
}

} // namespace pcfc::stack
