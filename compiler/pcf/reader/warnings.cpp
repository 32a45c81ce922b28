// Warnings about results that are right, but that their authors tend to misread.
#include "pcf/reader/reader.h"

#include "support/characters.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::pcf {
namespace {

using support::Span;

bool is_name_or_numeral(std::string_view text) {
  char32_t previous = 0;
  for (support::Character next; !text.empty(); text.remove_prefix(next.bytes.size())) {
    next = support::first_character(text);
    if (!support::continues_name(std::exchange(previous, next.code), next.code))
      return false;
  }
  return previous != 0;
}

/// Whether the bracket that opens `text` is the one that ends it.
bool is_bracketed(std::string_view text) {
  std::ptrdiff_t open = 0;
  for (const char& byte : text) {
    open += byte == '(' ? 1 : byte == ')' ? -1 : 0;
    if (open <= 0)
      return text.front() == '(' && &byte == &text.back();
  }
  return false;
}

class Warner {
public:
  Warner(const TypedProgram& program, std::string_view text, support::Diagnostics& diagnostics)
      : program_(program), syntax_(program.syntax), text_(text), diagnostics_(diagnostics) {}

  void run() {
    if (!diagnostics_.has_errors())
      for (const Item& item : syntax_.items)
        if (const auto* const result = std::get_if<Result>(&item.node))
          check_truths(program_.term_types[result->term]);
    check_val();
    for (const Term& term : syntax_.terms) {
      // A program may have millions of terms, and no one reads more warnings than this.
      constexpr std::size_t most_warnings = 20;
      if (warnings_ >= most_warnings)
        return;
      if (const auto* const binary = std::get_if<Binary>(&term.node))
        check_operands(*binary, term.span);
      if (term_ends_.insert(term.span.end).second) {
        check_slashes_after(term.span.end);
        check_dashes_after(term.span.end);
      }
    }
  }

private:
  support::Diagnostic& warning(Span where, std::string message) {
    ++warnings_;
    return diagnostics_.warning(where, std::move(message));
  }

  /// SML's `let val k = 2` defines a function named `val`, if the program is sound when read so.
  void check_val() {
    if (llvm::is_contained(syntax_.names, "val"))
      return;
    for (const Binding& binding : syntax_.bindings) {
      const BinderId name = syntax_.sole_binder(binding.clauses.front().pattern);
      const auto* const function = syntax_.as<Function>(binding.clauses.front().value);
      if (name.valid() && syntax_.binders[name].name == "val" && function != nullptr &&
          syntax_.terms[binding.clauses.front().value].span.begin ==
              syntax_.patterns[function->parameter].span.begin)
        warning(syntax_.binders[name].span, "this defines a function `val`, which is never used")
            .note("what follows `val` is only its parameter",
                  syntax_.patterns[function->parameter].span)
            .help("to define that, leave out `val`");
    }
  }

  void check_operands(Binary binary, Span where) {
    const auto* const left = syntax_.as<Number>(binary.left);
    const auto* const right = syntax_.as<Number>(binary.right);
    if (right == nullptr)
      return;
    const support::Natural& second = syntax_.numerals[right->value];
    // A negation, whose 0 is not written, has had its error.
    if (binary.op == Operator::subtract && !syntax_.has_integers && left != nullptr &&
        syntax_.numerals[left->value] < second && text_[where.begin] != '-')
      warning(where, "this subtraction gives 0, not a negative number")
          .note("numbers are naturals, so `a - b` stops at 0")
          .help("with --integers, numbers may be negative");
    if (binary.op == Operator::divide && second == 0)
      warning(where, "this division by zero gives 0").note("`a / 0` is 0, and no error");
    if (binary.op == Operator::remainder && second == 0)
      warning(where, "this remainder by zero gives its left operand")
          .note("`a % 0` is `a`, and no error");
  }

  /// The text after a term and any `skipped` bytes. A term's span leaves out the brackets around
  /// it.
  [[nodiscard]] llvm::StringRef text_after(std::uint32_t end_of_term,
                                           llvm::StringRef skipped) const {
    constexpr std::size_t longest_gap = 200;
    const llvm::StringRef gap = text_.substr(end_of_term, longest_gap);
    return text_.substr(end_of_term + gap.size() - gap.ltrim(skipped).size());
  }

  /// In `10--2`, the second dash looks like a sign.
  void check_dashes_after(std::uint32_t end_of_term) {
    const llvm::StringRef comment = text_after(end_of_term, ")");
    std::string_view rest = comment;
    for (int dashes = 0; dashes < 2; ++dashes) {
      const support::Character next = support::first_character(rest);
      if (support::plain_spelling(next) != "-")
        return;
      rest.remove_prefix(next.bytes.size());
    }
    const char32_t next = support::first_character(rest).code;
    const auto begin = static_cast<std::uint32_t>(comment.data() - text_.data());
    if ((support::is_digit(next) || support::starts_name(next) || next == '(') &&
        comments_.insert(begin).second)
      warning({begin, static_cast<std::uint32_t>(rest.data() - text_.data())},
              "this is a comment, not a subtraction")
          .help("to subtract a negative number, write `a - (-b)`; for a comment, put a space "
                "before `--`");
  }

  /// In Python, `x // 2` divides.
  void check_slashes_after(std::uint32_t end_of_term) {
    const llvm::StringRef rest = text_after(end_of_term, ") \t");
    if (!rest.starts_with("//"))
      return;
    const llvm::StringRef comment = rest.take_until([](char byte) { return byte == '\n'; }).rtrim();
    const llvm::StringRef operand = comment.drop_front(2).ltrim();
    const auto begin = static_cast<std::uint32_t>(comment.data() - text_.data());
    if ((is_name_or_numeral(operand) || is_bracketed(operand)) && comments_.insert(begin).second)
      warning({begin, static_cast<std::uint32_t>(begin + comment.size())},
              "this is a comment, not a division")
          .help(fmt::format("to divide, write {}; a comment may also start with `--`",
                            support::quote("/ " + operand.str())));
  }

  /// Looks through what a result prints. A function may be given its arguments.
  void check_truths(TypeId id) {
    const Type& type = program_.types[id];
    if (!types_.insert(program_.types.find(id)).second)
      return;
    if (type.kind == TypeKind::unknown && type.is_truth)
      warning(type.origin, "this `iszero` reaches a result as a number: 0 for yes, and 1 for no")
          .note("nothing here settles its type, so it is not a `bool`")
          .help("write `n == 0` for `true` or `false`");
    if (type.kind == TypeKind::product)
      check_truths(type.left);
    if (type.has_parts())
      check_truths(type.right);
  }

  const TypedProgram& program_;
  const Program& syntax_;
  llvm::StringRef text_;
  support::Diagnostics& diagnostics_;
  std::size_t warnings_ = 0;
  // What has been looked at already.
  llvm::DenseSet<std::uint32_t> term_ends_;
  llvm::DenseSet<std::uint32_t> comments_;
  llvm::DenseSet<TypeId> types_;
};

} // namespace

void warn(const TypedProgram& program, const support::SourceFile& source,
          support::Diagnostics& diagnostics) {
  Warner(program, source.text(), diagnostics).run();
}

} // namespace pcfc::pcf
