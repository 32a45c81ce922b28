#include "calculi/lily/print.h"

#include "support/match.h"

#include <fmt/format.h>

namespace pcfc::calculi::lily {
namespace {

/// For a type, `function` is the left of an arrow, which needs the same brackets as `operand`.
enum class Position : std::uint8_t { body, function, operand };

struct Subterm {
  const Term* term;
  Position position = Position::body;
};

struct Subtype {
  Type type;
  Position position = Position::body;
};

struct Bind {
  Scope* scope;
  std::string_view name;
};

struct Unbind {
  Scope* scope;
};

class Printer {
public:
  using Output = Writer<Subterm, Subtype, Bind, Unbind>;

  explicit Printer(const Style& style)
      : out_(style.room), abbreviations_(style.abbreviations), variables_(style.variables),
        type_variables_(style.type_variables) {}

  std::string run(const Output::Item& whole) { return out_.run(whole, *this); }

  static void expand(Bind bind) { bind.scope->bind(bind.name); }
  static void expand(Unbind unbind) { unbind.scope->unbind(); }

  void expand(Subtype subtype) {
    if (const std::string_view name = short_form(subtype.type); !name.empty()) {
      out_.write(name);
      return;
    }
    const bool enclosed = subtype.position != Position::body;
    support::match(
        subtype.type->shape,
        [&](TypeVariable node) { out_.write(type_variables_.name_of(node.index)); },
        [&](Arrow node) {
          out_.bracket_if(enclosed);
          out_.then({Subtype{node.from, Position::function}, " -o ", Subtype{node.to}});
        },
        [&](Bang node) { out_.then({"!", Subtype{node.body, Position::operand}}); },
        [&](Forall node) {
          out_.bracket_if(enclosed);
          bind_type_variable("forall ", node.name, node.body->loose, Subtype{node.body});
        });
  }

  void expand(Subterm subterm) {
    if (out_.too_deep()) {
      out_.write("…");
      return;
    }
    const Position position = subterm.position;
    const auto typed = [&](std::string_view keyword, const auto& node) {
      out_.bracket_if(position != Position::body);
      bind_variable(keyword, node, " : ", Subtype{node.type}, ". ");
    };
    support::match(
        subterm.term->shape(),
        [&](const Variable& node) { out_.write(variables_.name_of(node.index)); },
        [&](const Lambda& node) { typed("\\", node); },
        [&](const Rec& node) { typed("rec ", node); },
        [&](const Let& node) {
          out_.bracket_if(position != Position::body);
          bind_variable("let !", node, " = ", Subterm{&node.subject}, " in ");
        },
        [&](const TypeLambda& node) {
          out_.bracket_if(position != Position::body);
          bind_type_variable("/\\", node.name, node.body.summary().type_variables,
                             Subterm{&node.body});
        },
        [&](const Apply& node) {
          out_.bracket_if(position == Position::operand);
          out_.then({Subterm{&node.function, Position::function}, " ",
                     Subterm{&node.argument, Position::operand}});
        },
        [&](const TypeApply& node) {
          out_.bracket_if(position == Position::operand);
          out_.then(
              {Subterm{&node.function, Position::function}, " [", Subtype{node.argument}, "]"});
        },
        [&](const Thunk& node) { out_.then({"!", Subterm{&node.body, Position::operand}}); },
        [&](const Location& node) {
          if (abbreviations_ == nullptr)
            out_.then({Subterm{&node.origin, position}});
          else
            out_.write(fmt::format("{}@{}", node.name, node.address));
        },
        [&](const Zero&) { out_.write("0"); },
        [&](const Successor& node) {
          out_.bracket_if(position == Position::operand);
          out_.then({"1+ ", Subterm{&node.predecessor, Position::operand}});
        });
  }

private:
  /// What stands for `type`, or nothing if it is to be written out.
  [[nodiscard]] std::string_view short_form(Type type) const {
    if (out_.too_deep())
      return "…";
    if (abbreviations_ == nullptr)
      return {};
    const std::string_view name = abbreviations_->lookup(type->nameless);
    return type_variables_.index_of(name) ? std::string_view() : name;
  }

  /// `about` is the variable's type or the subject of its `let`, and is outside its scope.
  void bind_variable(std::string_view keyword, const auto& node, std::string_view before,
                     const Output::Item& about, std::string_view after) {
    const std::string_view name = variables_.choose(node.name, node.body.summary().variables);
    out_.then({keyword, name, before, about, after, Bind{&variables_, name}, Subterm{&node.body},
               Unbind{&variables_}});
  }

  void bind_type_variable(std::string_view keyword, std::string_view hint, Loose loose,
                          const Output::Item& body) {
    const std::string_view name = type_variables_.choose(hint, loose);
    out_.then({keyword, name, ". ", Bind{&type_variables_, name}, body, Unbind{&type_variables_}});
  }

  Output out_;
  const Abbreviations* abbreviations_;
  Scope variables_;
  Scope type_variables_;
};

} // namespace

std::string print(Type type, const Style& style) {
  return Printer(style).run(Subtype{type});
}

std::string print(const Term& term, const Style& style) {
  return Printer(style).run(Subterm{&term});
}

} // namespace pcfc::calculi::lily
