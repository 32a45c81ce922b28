#include "semantics/show.h"

#include "lrec/builtin.h"
#include "support/fresh_names.h"
#include "support/utf8.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <map>

namespace pcfc::semantics {
namespace {

/// Follows the binders of a text as it is written, and finds those that capture a name.
class Spellings {
public:
  /// The new name of a binder that has been found to capture, or else its own.
  std::string_view of(const Binder& binder) {
    fresh_.reserve(binder.name);
    const auto renamed = renamed_.find({binder.name, binder.level});
    return renamed == renamed_.end() || renamed->second.empty() ? binder.name : renamed->second;
  }

  void bind(const Binder& binder) { in_scope_[binder.name].push_back(binder.level); }
  void unbind(const Binder& binder) {
    if (auto& levels = in_scope_[binder.name]; !levels.empty() && levels.back() == binder.level)
      levels.pop_back();
  }

  /// Notes a use of a variable, or with no level, of any other word.
  void use(std::string_view name, std::uint32_t level = Node::no_level) {
    fresh_.reserve(name);
    for (auto& levels = in_scope_[name]; !levels.empty() && levels.back() != level;)
      renamed_.try_emplace({name, levels.pop_back_val()});
  }

  /// Renames the binders that have captured. If there are any, the text must be written again.
  bool rename() {
    for (auto& [binder, name] : renamed_)
      name = fresh_.vary(binder.first);
    return !renamed_.empty();
  }

private:
  llvm::StringMap<llvm::SmallVector<std::uint32_t>> in_scope_;
  std::map<std::pair<std::string_view, std::uint32_t>, std::string> renamed_;
  support::FreshNames fresh_;
};

/// Writes terms down to a given depth, and gives up past a given length.
class Sketch {
public:
  static constexpr std::size_t in_full = SIZE_MAX;

  explicit Sketch(std::size_t columns) : columns_(columns) {}

  /// Calls `draw`, and again from the start if a binder has captured a name.
  void fill(llvm::function_ref<void(Sketch&)> draw) {
    draw(*this);
    if (!spellings_.rename())
      return;
    Sketch again(columns_);
    again.spellings_ = std::move(spellings_);
    draw(again);
    *this = std::move(again);
  }

  void mark(const Term& cell) { marked_ = cell.get(); }

  void write(std::string_view text) {
    text_ += text;
    length_ += support::count_characters(text);
  }

  /// The head redex lies where the chain of first parts meets a value.
  void look_for_redex(const Term& term) { head_ = is_value(term) ? nullptr : term.get(); }

  void term(const Term& term, std::size_t depth, bool as_atom = false) {
    if (term.get() == marked_) {
      write_marked(term->parts[0], depth, as_atom);
      return;
    }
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
  void write_marked(const Term& term, std::size_t depth, bool as_atom) {
    const auto begin = static_cast<std::uint32_t>(text_.size());
    node(term, depth, as_atom);
    const std::uint32_t bracket = as_atom && text_[begin] == '(' ? 1 : 0;
    redex_ = {begin + bracket, static_cast<std::uint32_t>(text_.size()) - bracket};
  }

  void node(const Term& term, std::size_t depth, bool as_atom) {
    if (!fits())
      return;
    if (columns_ == in_full)
      support::check_shown_size(++nodes_);
    if (!term->definition.empty()) {
      word(term->definition);
    } else if (term->form == Form::variable) {
      spellings_.use(term->binders[0].name, term->binders[0].level);
      write(spellings_.of(term->binders[0]));
    } else if (term->form == Form::numeral) {
      write(support::elide(term->value.get_str(), columns_));
    } else if (term->form == Form::constant) {
      write_constant(*term, as_atom);
    } else if (is_identity(term) && columns_ != in_full) {
      word("I");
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

  /// A word that a variable of the same name would hide.
  void word(std::string_view text) {
    spellings_.use(text);
    write(text);
  }

  void write_constant(const Node& constant, bool as_atom) {
    const std::string_view name = info(constant.constant.builtin).name;
    spellings_.use(name);
    if (constant.format == nullptr)
      write(name);
    else
      write(as_atom ? "(" + spell_put(*constant.format) + ")" : spell_put(*constant.format));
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
    case Form::lambda: follow("\\$. @", whole, depth); break;
    case Form::apply: {
      const Term& function = parts[0].get() == marked_ ? parts[0]->parts[0] : parts[0];
      term(parts[0], depth, function->form != Form::apply && function->form != Form::constant);
      write(" ");
      term(parts[1], depth, true);
      break;
    }
    case Form::pair: follow("<@, @>", whole, depth); break;
    case Form::let: follow("let <$, $> = @ in @", whole, depth); break;
    case Form::bind: follow("let $ = @ in @", whole, depth); break;
    case Form::copy: follow("copy @ as $, $ in @", whole, depth); break;
    case Form::erase: follow("erase @ in @", whole, depth); break;
    case Form::branch: follow("ifz @ then @ else @", whole, depth); break;
    case Form::cell: follow("[@]", whole, depth); break;
    case Form::successor: prefix("S", parts, depth); break;
    case Form::put: prefix(spell_put(*parts[2]->format), {parts[0]}, depth); break;
    case Form::iter: prefix("iter", parts, depth); break;
    case Form::mu: prefix("mu", parts, depth); break;
    default: prefix("rec", parts, depth); break;
    }
  }

  /// Writes `pattern`, with the next binder for each `$` and the next part for each `@`.
  void follow(llvm::StringRef pattern, const Term& whole, std::size_t depth) {
    auto binder = whole->binders.begin();
    const auto* part = whole->parts.begin();
    while (!pattern.empty()) {
      if (pattern.consume_front("$")) {
        write(spellings_.of(*binder++));
      } else if (pattern.consume_front("@")) {
        const bool is_body = part + 1 == whole->parts.end();
        write_under(llvm::ArrayRef(whole->binders).take_front(is_body ? whole->binder_count() : 0),
                    *part++, depth);
      } else {
        const llvm::StringRef text = pattern.substr(0, pattern.find_first_of("$@"));
        // The words of derived forms are not reserved.
        spellings_.use(text.trim());
        write(text);
        pattern = pattern.drop_front(text.size());
      }
    }
  }

  void write_under(llvm::ArrayRef<Binder> binders, const Term& body, std::size_t depth) {
    for (const Binder& binder : binders)
      spellings_.bind(binder);
    term(body, depth);
    for (const Binder& binder : llvm::reverse(binders))
      spellings_.unbind(binder);
  }

  void prefix(std::string_view keyword, const Parts& operands, std::size_t depth) {
    spellings_.use(llvm::StringRef(keyword).split(' ').first);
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
  const Node* marked_ = nullptr;
  support::Span redex_;
  std::size_t nodes_ = 0;
  Spellings spellings_;
};

/// The deepest sketch that fits, or else the shallowest.
Sketch deepest(std::size_t columns, llvm::function_ref<void(Sketch&, std::size_t)> draw) {
  Sketch best(columns);
  for (std::size_t depth = 1; depth <= columns; ++depth) {
    Sketch sketch(columns);
    sketch.fill([&](Sketch& blank) { draw(blank, depth); });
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

support::ShownTerm show_in_full(const Term& term, const Term& redex) {
  Sketch sketch(Sketch::in_full);
  sketch.fill([&](Sketch& blank) {
    blank.mark(redex);
    blank.term(term, Sketch::in_full);
  });
  return {sketch.text(), sketch.redex()};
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
