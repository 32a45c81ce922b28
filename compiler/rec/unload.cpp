#include "rec/unload.h"

#include "support/fresh_names.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/Support/SaveAndRestore.h>

#include <optional>
#include <utility>

namespace pcfc::rec {

class Unloader::Writer {
public:
  /// From the loosest to the tightest.
  enum class Precedence : std::uint8_t { open, sum, product, atom };

  /// With `room`, it writes an excerpt.
  Writer(const Unloader& unloader, std::optional<std::size_t> room)
      : program_(unloader.program_), names_(unloader.names_), room_(room) {}

  /// A closed term, in which no local equation is in scope yet.
  void write(const Computation& computation, Precedence place) {
    const llvm::SaveAndRestore closed(in_scope_, {});
    support::match(
        computation, [&](const support::Integer& number) { shown_.text += number.get_str(); },
        [&](const Code& code) { write_code(code, place); },
        [&](const Entry& entry) { write_activation(*entry.activation, place); });
  }

  /// The frames from number `index` on, around the head.
  void write(const State& state, std::size_t index, Precedence place) {
    const bool is_value = std::holds_alternative<support::Integer>(state.head);
    const auto begin = static_cast<std::uint32_t>(shown_.text.size());
    if (index == state.stack.size())
      write(state.head, place);
    else
      write_frame(state.stack[index], place,
                  [&](Precedence inner) { write(state, index + 1, inner); });
    if (index + (is_value ? 1 : 0) == state.stack.size()) {
      const auto end = static_cast<std::uint32_t>(shown_.text.size());
      shown_.redex = {begin, end};
    }
  }

  support::ShownTerm take() { return std::move(shown_); }

private:
  /// Writes a subterm in a place of the given precedence.
  using Part = llvm::function_ref<void(Precedence)>;

  void write_frame(const Frame& frame, Precedence place, Part hole) {
    support::match(
        frame, [&](const FirstOperand& it) { write_code(it.code, place, hole); },
        [&](const SecondOperand& it) {
          write_binary(it.op, [&](Precedence inner) { write(it.left, inner); }, hole, place);
        },
        [&](const Argument& it) { write_activation(*it.activation, place, hole, it.index); });
  }

  /// `first`, if it is given, replaces the part that is evaluated first.
  void write_code(const Code& code, Precedence place, Part first = nullptr) {
    if (!room_) {
      support::check_shown_size(++nodes_);
    } else if (shown_.text.size() + depth_ >= *room_) {
      shown_.text += shown_.text.ends_with("…") ? "" : "…";
      return;
    }
    const llvm::SaveAndRestore deeper(depth_, depth_ + 1);
    const auto part = [&](TermId term) {
      return [&, term](Precedence inner) { write_code({term, code.environment}, inner); };
    };
    const auto first_part = [&](TermId term) {
      return [&, term](Precedence inner) { first ? first(inner) : part(term)(inner); };
    };
    support::match(
        program_.terms[code.term].node, [&](const Number& it) { write(it.value, place); },
        [&](Variable it) {
          if (const Environment& activation = find_activation(code.environment, it.equation))
            write(activation->arguments[it.index], place);
          else
            shown_.text += names_[it.equation].parameters[it.index];
        },
        [&](const Call& it) {
          write_call(it.equation, code.environment, place,
                     [&](std::size_t index) { part(it.arguments[index])(Precedence::open); });
        },
        [&](Binary it) { write_binary(it.op, first_part(it.left), part(it.right), place); },
        [&](If it) { write_if(first_part(it.test), part(it.zero), part(it.otherwise), place); },
        [&](Let it) { write_let(it.declaration, code.environment, part(it.body), place); });
  }

  void write_binary(Operator op, Part left, Part right, Precedence place) {
    const bool is_product = op == Operator::multiply;
    const Precedence own = is_product ? Precedence::product : Precedence::sum;
    bracket_if(own < place, [&] {
      left(own);
      shown_.text += {' ', spelling_of(op), ' '};
      right(is_product ? Precedence::atom : Precedence::product);
    });
  }

  void write_if(Part test, Part zero, Part otherwise, Precedence place) {
    bracket_if(place != Precedence::open, [&] {
      for (const auto& [keyword, part] :
           {std::pair("if ", test), {" then ", zero}, {" else ", otherwise}}) {
        shown_.text += keyword;
        part(Precedence::open);
      }
    });
  }

  void write_let(DeclarationId id, const Environment& environment, Part body, Precedence place) {
    const Declaration& declaration = program_.declarations[id];
    in_scope_.push_back(id);
    bracket_if(place != Precedence::open, [&] {
      shown_.text += "let rec ";
      if (room_)
        shown_.text += "…";
      else
        write_equations(declaration, environment);
      shown_.text += " in ";
      body(Precedence::open);
    });
    in_scope_.pop_back();
  }

  void write_equations(const Declaration& declaration, const Environment& environment) {
    for (const EquationId id : declaration.equations) {
      shown_.text += id == declaration.equations.front() ? "" : " and ";
      write_head(id, [&](std::size_t index) { shown_.text += names_[id].parameters[index]; });
      shown_.text += " = ";
      write_code({program_.equations[id].body, environment}, Precedence::open);
    }
  }

  /// `hole`, if it is given, replaces argument number `waiting`.
  void write_activation(const Activation& activation, Precedence place, Part hole = nullptr,
                        std::size_t waiting = 0) {
    const llvm::SaveAndRestore closed(in_scope_, {});
    write_call(activation.equation, activation.outer, place, [&](std::size_t index) {
      if (hole && index == waiting)
        hole(Precedence::open);
      else
        write(activation.arguments[index], Precedence::open);
    });
  }

  /// A call of a local function that is not in scope takes its `let rec` along.
  void write_call(EquationId callee, const Environment& environment, Precedence place,
                  llvm::function_ref<void(std::size_t)> argument) {
    const DeclarationId declaration = program_.equations[callee].declaration;
    if (program_.is_top_level(callee) || llvm::is_contained(in_scope_, declaration))
      write_head(callee, argument);
    else
      write_let(
          declaration, find_activation(environment, program_.declarations[declaration].enclosing),
          [&](Precedence) { write_head(callee, argument); }, place);
  }

  void write_head(EquationId callee, llvm::function_ref<void(std::size_t)> argument) {
    const std::size_t arity = names_[callee].parameters.size();
    shown_.text += names_[callee].function;
    bracket_if(arity > 0, [&] {
      for (std::size_t index = 0; index < arity; ++index) {
        shown_.text += index == 0 ? "" : ", ";
        argument(index);
      }
    });
  }

  void bracket_if(bool is_needed, llvm::function_ref<void()> inside) {
    shown_.text += is_needed ? "(" : "";
    inside();
    shown_.text += is_needed ? ")" : "";
  }

  const Program& program_;
  const support::IdVector<EquationId, Names>& names_;
  std::optional<std::size_t> room_;
  support::ShownTerm shown_;
  /// Depth counts against the room too, since a term may nest deeply before its first byte.
  std::size_t depth_ = 0;
  std::size_t nodes_ = 0;
  /// The local declarations that have been written around the present place.
  std::vector<DeclarationId> in_scope_;
};

Unloader::Unloader(const Program& program) : program_(program), names_(program.equations.size()) {
  support::FreshNames fresh;
  llvm::StringSet<> functions;
  for (const Equation& equation : program.equations) {
    fresh.reserve(equation.name.text);
    for (const Name& parameter : equation.parameters)
      fresh.reserve(parameter.text);
  }
  // The top level is the first declaration, so it keeps its names.
  for (const Declaration& declaration : program.declarations)
    for (const EquationId id : declaration.equations) {
      const std::string& name = program.equations[id].name.text;
      names_[id].function = functions.insert(name).second ? name : fresh.vary(name);
    }
  for (const EquationId id : program.equations.ids())
    for (const Name& parameter : program.equations[id].parameters)
      names_[id].parameters.push_back(
          functions.contains(parameter.text) ? fresh.vary(parameter.text) : parameter.text);
}

std::string Unloader::excerpt(const Computation& computation, std::size_t room) const {
  Writer writer(*this, room);
  writer.write(computation, Writer::Precedence::open);
  return writer.take().text;
}

support::ShownTerm Unloader::whole(const State& state, std::size_t outermost) const {
  Writer writer(*this, std::nullopt);
  writer.write(state, outermost, Writer::Precedence::open);
  return writer.take();
}

} // namespace pcfc::rec
