#include "pcf/print.h"

#include "support/match.h"
#include "support/scanner.h"

#include <cstdint>
#include <utility>

namespace pcfc::pcf {
namespace {

class Printer {
public:
  Printer(const Program& program, std::size_t room, const Emphasis& emphasis)
      : program_(program), room_(room), emphasis_(emphasis) {}

  void write_program();
  /// Returns how loosely what it wrote holds together.
  Precedence write(TermId term, Precedence place = Precedence::open);
  std::string take() { return std::move(text_); }
  [[nodiscard]] support::Span mark() const { return mark_; }

private:
  void write_node(const Node& node);
  void write_function(std::string_view keyword, Function function);
  void write_binary(Binary binary);
  void write_recursor(Recursor recursor);
  void write_binding(BindingId id);
  TermId write_parameters(TermId function);
  void write(PatternId pattern);
  void write(AnnotationId id, bool bracketed = false);

  [[nodiscard]] Precedence precedence(const Node& node) const;
  [[nodiscard]] bool is_fixpoint(Apply apply) const;
  /// Depth counts too, since a term may nest deeply before its first byte.
  [[nodiscard]] bool is_full() const { return text_.size() + depth_ >= room_; }

  const Program& program_;
  std::size_t room_;
  const Emphasis& emphasis_;
  support::Span mark_;
  std::string text_;
  std::size_t depth_ = 0;
};

void Printer::write_program() {
  for (const Item& item : program_.items) {
    if (const auto* binding = std::get_if<BindingId>(&item.node)) {
      write_binding(*binding);
      text_ += ";\n";
    } else if (const auto result = std::get<Result>(item.node); !result.implied) {
      write(result.term);
      text_ += ";\n";
    }
  }
}

Precedence Printer::write(TermId term, Precedence place) {
  if (is_full()) {
    text_ += text_.ends_with("…") ? "" : "…";
    return Precedence::atom;
  }
  const Node& node = program_.terms[term].node;
  const Precedence own = precedence(node);
  const bool bracketed = own < place || emphasis_.bracketed.contains(term);
  text_ += bracketed ? "(" : "";
  const auto begin = static_cast<std::uint32_t>(text_.size());
  ++depth_;
  write_node(node);
  --depth_;
  if (term == emphasis_.marked)
    mark_ = {begin, static_cast<std::uint32_t>(text_.size())};
  text_ += bracketed ? ")" : "";
  return own;
}

void Printer::write_node(const Node& node) {
  support::match(
      node, [&](Number number) { text_ += program_.numerals[number.value].get_str(); },
      [&](Constant constant) {
        text_ += constant.spelling.valid() ? program_.names[constant.spelling]
                                           : spelling_of(constant.primitive);
        if (constant.text.valid())
          text_ += " " + support::string_literal(program_.names[constant.text]);
      },
      [&](Function function) { write_function("fun", function); },
      [&](Apply apply) {
        if (is_fixpoint(apply)) {
          write_function("fix", *program_.as<Function>(apply.argument));
          return;
        }
        write(apply.function, Precedence::application);
        text_ += ' ';
        write(apply.argument, Precedence::atom);
      },
      [&](Pair pair) {
        text_ += '(';
        write(pair.first);
        text_ += ", ";
        write(pair.second);
        text_ += ')';
      },
      [&](Binary binary) { write_binary(binary); },
      [&](If conditional) {
        text_ += conditional.on_number ? "ifz " : "if ";
        write(conditional.test);
        text_ += " then ";
        write(conditional.consequent);
        text_ += " else ";
        write(conditional.alternative);
      },
      [&](Recursor recursor) { write_recursor(recursor); },
      [&](Let let) {
        write_binding(let.binding);
        text_ += " in ";
        write(let.body);
      },
      [&](Annotated annotated) {
        text_ += '(';
        write(annotated.term);
        text_ += " : ";
        write(annotated.type);
        text_ += ')';
      },
      [&](Unresolved name) { text_ += name.name.valid() ? program_.names[name.name] : "?"; },
      [&](Variable variable) { text_ += program_.binders[variable.binder].name; });
}

void Printer::write_function(std::string_view keyword, Function function) {
  text_ += keyword;
  text_ += ' ';
  write(function.parameter);
  const TermId body = write_parameters(function.body);
  text_ += " -> ";
  write(body);
}

void Printer::write_binary(Binary binary) {
  const Precedence own = precedence_of(binary.op);
  const bool groups_left = own != Precedence::power && own != Precedence::comparison;
  write(binary.left, groups_left ? own : tighter_than(own));
  text_ += ' ';
  text_ += spelling_of(binary.op);
  text_ += ' ';
  write(binary.right, own == Precedence::power ? own : tighter_than(own));
}

void Printer::write_recursor(Recursor recursor) {
  text_ += recursor.result.valid() ? "rec " : "ifz ";
  write(recursor.count, Precedence::application);
  text_ += " { z => ";
  write(recursor.zero);
  text_ += " | s ";
  write(recursor.predecessor);
  if (recursor.result.valid())
    text_ += " with " + program_.binders[recursor.result].name;
  text_ += " => ";
  write(recursor.positive);
  text_ += " }";
}

void Printer::write_binding(BindingId id) {
  const Binding& binding = program_.bindings[id];
  std::string_view keywords = binding.recursive ? "let rec " : "let ";
  for (const Clause& clause : binding.clauses) {
    if (is_full())
      return;
    text_ += std::exchange(keywords, " and ");
    write(clause.pattern);
    const TermId body = write_parameters(clause.value);
    text_ += " = ";
    write(body);
  }
}

/// Writes the parameters of nested functions, and returns the innermost body.
TermId Printer::write_parameters(TermId function) {
  for (const auto* inner = program_.as<Function>(function);
       inner != nullptr && !is_full() && !emphasis_.apart.contains(function);
       inner = program_.as<Function>(function)) {
    text_ += ' ';
    write(inner->parameter);
    function = inner->body;
  }
  return function;
}

void Printer::write(PatternId pattern) {
  if (is_full())
    return;
  const auto bracket = [&](auto first, std::string_view separator, auto second) {
    text_ += '(';
    write(first);
    text_ += separator;
    write(second);
    text_ += ')';
  };
  support::match(
      program_.patterns[pattern].node,
      [&](BinderId binder) { text_ += program_.binders[binder].name; },
      [&](PairPattern pair) { bracket(pair.first, ", ", pair.second); },
      [&](AnnotatedPattern annotated) { bracket(annotated.pattern, " : ", annotated.type); });
}

void Printer::write(AnnotationId id, bool bracketed) {
  const Annotation& type = program_.annotations[id];
  if (is_full())
    return;
  if (type.kind == TypeKind::unknown) {
    text_ += "'" + program_.names[type.unknown];
  } else if (!type.left.valid()) {
    text_ += type.kind == TypeKind::boolean ? "bool" : program_.has_integers ? "int" : "nat";
  } else {
    text_ += bracketed ? "(" : "";
    write(type.left, /*bracketed=*/true);
    text_ += type.kind == TypeKind::arrow ? " -> " : " * ";
    write(type.right, program_.annotations[type.right].kind != type.kind);
    text_ += bracketed ? ")" : "";
  }
}

Precedence Printer::precedence(const Node& node) const {
  return support::match(
      node, [](Function) { return Precedence::open; }, [](If) { return Precedence::open; },
      [](Let) { return Precedence::open; }, [](Recursor) { return Precedence::application; },
      [](Binary binary) { return precedence_of(binary.op); },
      [&](Apply apply) { return is_fixpoint(apply) ? Precedence::open : Precedence::application; },
      [](Constant constant) {
        return constant.text.valid() ? Precedence::application : Precedence::atom;
      },
      [&](Number number) {
        return program_.numerals[number.value] < 0 ? Precedence::product : Precedence::atom;
      },
      [](support::OneOf<Unresolved, Variable, Pair, Annotated> auto /*closed*/) {
        return Precedence::atom;
      });
}

bool Printer::is_fixpoint(Apply apply) const {
  const auto* constant = program_.as<Constant>(apply.function);
  return constant != nullptr && constant->primitive == Primitive::fix &&
         program_.as<Function>(apply.argument) != nullptr;
}

} // namespace

std::string Phrase::at(Precedence place) const {
  return precedence < place ? "(" + text + ")" : text;
}

std::string print(const Program& program) {
  const Emphasis none;
  Printer printer(program, SIZE_MAX, none);
  printer.write_program();
  return printer.take();
}

Phrase print(const Program& program, TermId term, std::size_t room, const Emphasis& emphasis) {
  Printer printer(program, room, emphasis);
  const Precedence precedence = printer.write(term);
  return {printer.take(), precedence, printer.mark()};
}

} // namespace pcfc::pcf
