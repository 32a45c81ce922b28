#include "semantics/show.h"

#include "support/utf8.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::semantics {
namespace {

/// Writes terms down to a given depth, and gives up past a given length.
class Sketch {
public:
  explicit Sketch(std::size_t columns) : columns_(columns) {}

  void write(std::string_view text) {
    text_ += text;
    length_ += support::count_characters(text);
  }

  /// The head redex lies where the chain of first parts meets a value.
  void look_for_redex(const Term& term) { head_ = is_value(term) ? nullptr : term.get(); }

  void term(const Term& term, std::size_t depth, bool as_atom = false) {
    const bool is_head = term.get() == head_;
    const auto begin = static_cast<std::uint32_t>(text_.size());
    if (is_head)
      look_for_redex(term->parts[0]);
    node(term, depth, as_atom);
    if (is_head && redex_ == support::Span())
      redex_ = {begin, static_cast<std::uint32_t>(text_.size())};
  }

  [[nodiscard]] bool fits() const { return length_ <= columns_; }
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  [[nodiscard]] std::string text() const { return support::elide(text_, columns_); }
  [[nodiscard]] support::Span redex() const { return redex_; }

private:
  void node(const Term& term, std::size_t depth, bool as_atom) {
    if (!fits())
      return;
    if (!term->definition.empty()) {
      write(term->definition);
    } else if (term->form == Form::variable) {
      write(term->binders[0].name);
    } else if (term->form == Form::numeral) {
      write(support::elide(term->value.get_str(), columns_));
    } else if (term->form == Form::lambda && term->parts[0]->form == Form::variable) {
      write("I");
    } else if (depth == 0) {
      leave_out();
    } else if (as_atom && term->form != Form::pair && term->form != Form::cell) {
      write("(");
      compound(term, depth - 1);
      write(")");
    } else {
      compound(term, depth - 1);
    }
  }

  /// One mark stands for any number of neighbouring operands.
  void leave_out() {
    is_whole_ = false;
    if (!text_.ends_with("… ")) {
      write("…");
      return;
    }
    text_.pop_back();
    --length_;
  }

  void compound(const Term& whole, std::size_t depth) {
    const Parts& parts = whole->parts;
    switch (whole->form) {
    case Form::lambda:
      write("\\");
      write(whole->binders[0].name);
      write(". ");
      term(parts[0], depth);
      break;
    case Form::apply:
      term(parts[0], depth, parts[0]->form != Form::apply);
      write(" ");
      term(parts[1], depth, true);
      break;
    case Form::pair:
      write("<");
      term(parts[0], depth);
      write(", ");
      term(parts[1], depth);
      write(">");
      break;
    case Form::let:
      write("let <");
      write(whole->binders[0].name);
      write(", ");
      write(whole->binders[1].name);
      write("> = ");
      term(parts[0], depth);
      write(" in ");
      term(parts[1], depth);
      break;
    case Form::cell:
      write("[");
      term(parts[0], depth);
      write("]");
      break;
    case Form::successor: prefix("S", parts, depth); break;
    case Form::put: prefix(spell_put(*parts[2]->format), {parts[0]}, depth); break;
    case Form::iter: prefix("iter", parts, depth); break;
    case Form::mu: prefix("mu", parts, depth); break;
    default: prefix("rec", parts, depth); break;
    }
  }

  void prefix(std::string_view keyword, const Parts& operands, std::size_t depth) {
    write(keyword);
    for (const Term& operand : operands) {
      write(" ");
      term(operand, depth, true);
    }
  }

  std::size_t columns_;
  std::string text_;
  std::size_t length_ = 0;
  bool is_whole_ = true;
  const Node* head_ = nullptr;
  support::Span redex_;
};

/// The deepest sketch that fits, or else the shallowest.
Sketch deepest(std::size_t columns, llvm::function_ref<void(Sketch&, std::size_t)> draw) {
  Sketch best(columns);
  for (std::size_t depth = 1; depth <= columns; ++depth) {
    Sketch sketch(columns);
    draw(sketch, depth);
    if (sketch.fits() || depth == 1)
      best = sketch;
    if (!sketch.fits() || sketch.is_whole())
      break;
  }
  return best;
}

} // namespace

std::string show(const Term& term, std::size_t columns) {
  return deepest(columns, [&](Sketch& sketch, std::size_t depth) { sketch.term(term, depth); })
      .text();
}

std::pair<std::string, support::Span> show_with_redex(const Term& term, std::size_t columns) {
  const Sketch best = deepest(columns, [&](Sketch& sketch, std::size_t depth) {
    sketch.look_for_redex(term);
    sketch.term(term, depth);
  });
  return {best.text(), best.redex()};
}

std::string show_frame(std::string_view name, llvm::ArrayRef<Term> parts, std::size_t columns) {
  return deepest(columns,
                 [&](Sketch& sketch, std::size_t depth) {
                   sketch.write(name);
                   for (const Term& part : parts) {
                     sketch.write(&part == parts.begin() ? "(" : ", ");
                     sketch.term(part, depth - 1);
                   }
                   sketch.write(")");
                 })
      .text();
}

} // namespace pcfc::semantics
