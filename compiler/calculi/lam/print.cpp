// Writes terms and L-types with indices, in the syntax of .lam files.
#include "calculi/lam/lam.h"

#include "support/match.h"

namespace pcfc::calculi::lam {
namespace {

enum class Position : std::uint8_t { body, function, operand };

struct Subterm {
  const Term* term;
  Position position;
};

struct Number {
  std::uint64_t value;
};

class Printer {
public:
  explicit Printer(Room room) : out_(room) {}

  std::string run(const Term& term) { return out_.run(Subterm{&term, Position::body}, *this); }

  void expand(Number number) { out_.write(std::to_string(number.value)); }

  void expand(Subterm subterm) {
    if (out_.too_deep()) {
      out_.write("…");
      return;
    }
    const auto prefix = [&](std::string_view head, const Term& body) {
      out_.bracket_if(subterm.position != Position::body);
      out_.write(head);
      out_.then({Subterm{&body, Position::body}});
    };
    support::match(
        subterm.term->shape(), [&](const Index& index) { out_.write(print(index)); },
        [&](const Constant& constant) { out_.write(constant.name); },
        [&](const Lambda& node) { prefix("\\ ", node.body); },
        [&](const Erase& node) { prefix("era " + print(node.index) + ". ", node.body); },
        [&](const Duplicate& node) { prefix("dup " + print(node.index) + ". ", node.body); },
        [&](const Apply& node) {
          out_.bracket_if(subterm.position == Position::operand);
          out_.then({Subterm{&node.function, Position::function}, " ",
                     Subterm{&node.argument, Position::operand}});
        },
        [&](const Update& node) {
          out_.then({Subterm{&node.body, Position::operand}, "[[", Number{node.i}, "]]"});
        },
        [&](const Substitute& node) {
          out_.then({Subterm{&node.body, Position::operand}, "{",
                     Subterm{&node.replacement, Position::body}, ", ", Number{node.i}, "}"});
        });
  }

private:
  Writer<Subterm, Number> out_;
};

} // namespace

std::string print(const Index& index) {
  return std::to_string(index.n) + (index.path.empty() ? "" : "_") + index.path;
}

std::string print(std::span<const Index> l_type) {
  std::string text;
  for (const Index& index : l_type)
    text += (text.empty() ? "" : ", ") + print(index);
  return "[" + text + "]";
}

std::string print(const Term& term, Room room) {
  return Printer(room).run(term);
}

} // namespace pcfc::calculi::lam
