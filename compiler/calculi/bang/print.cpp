// Writes terms in the syntax of .bang files.
#include "calculi/bang/bang.h"

#include "support/match.h"

namespace pcfc::calculi::bang {
namespace {

enum class Position : std::uint8_t { body, function, operand };

struct Subterm {
  const Term* term;
  Position position;
};

struct EndOfScope {};

class Printer {
public:
  Printer(Room room, std::span<const std::string_view> outer) : out_(room), scope_(outer) {}

  std::string print(const Term& term) { return out_.run(Subterm{&term, Position::body}, *this); }

  void expand(EndOfScope /*end*/) { scope_.unbind(); }

  void expand(Subterm subterm) {
    if (out_.too_deep()) {
      out_.write("…");
      return;
    }
    support::match(
        subterm.term->shape(),
        [&](const Bound& variable) { out_.write(scope_.name_of(variable.index)); },
        [&](const Free& variable) { out_.write(variable.name); },
        [&](const Apply& application) {
          out_.bracket_if(subterm.position == Position::operand);
          out_.then({Subterm{&application.function, Position::function}, " ",
                     Subterm{&application.argument, Position::operand}});
        },
        [&](const Lambda& lambda) {
          out_.bracket_if(subterm.position != Position::body);
          out_.then({lambda.binding == Binding::linear ? "\\" : "\\!", bind(lambda), ". ",
                     Subterm{&lambda.body, Position::body}, EndOfScope{}});
        },
        [&](const Thunk& suspended) {
          out_.then({"!", Subterm{&suspended.body, Position::operand}});
        });
  }

private:
  std::string_view bind(const Lambda& lambda) {
    const Calculus::Summary& body = lambda.body.summary();
    scope_.bind(scope_.choose(lambda.name, body.loose, [&](std::string_view name) {
      return body.has_free_names && lambda.body.store().is_free(name);
    }));
    return scope_.name_of(0);
  }

  Writer<Subterm, EndOfScope> out_;
  Scope scope_;
};

} // namespace

std::string print(const Term& term, Room room, std::span<const std::string_view> outer) {
  return Printer(room, outer).print(term);
}

} // namespace pcfc::calculi::bang
