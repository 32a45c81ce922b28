#include "calculi/lam/parse.h"

#include "calculi/file_ends.h"
#include "calculi/scope.h"
#include "support/scanner.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/StringMap.h>

#include <utility>

namespace pcfc::calculi::lam {
namespace {

using support::Span;
using support::TokenKind;

constexpr std::size_t largest_index = 1'000'000'000;

support::Lexicon lexicon(bool with_indices) {
  support::Lexicon result{.symbols = {"\\", ".", "(", ")", "[[", "]]", "{", "}", ",", "#", ";"}};
  if (with_indices)
    result.keywords = {"dup", "era"};
  return result;
}

std::optional<Span> first_number(const support::SourceFile& source,
                                 support::Diagnostics& diagnostics) {
  support::Scanner scanner(source, diagnostics, lexicon(false));
  for (; !scanner.at(TokenKind::end); scanner.take())
    if (scanner.at(TokenKind::number))
      return scanner.peek().span;
  return std::nullopt;
}

class Parser {
public:
  Parser(const support::SourceFile& source, support::Diagnostics& diagnostics, Terms& terms)
      : first_number_(first_number(source, diagnostics)),
        scanner_(source, diagnostics, lexicon(first_number_.has_value())),
        diagnostics_(diagnostics), terms_(terms) {}

  // file ::= term [";"]
  Program file() {
    reject_if_empty(scanner_, diagnostics_);
    program_.term = term();
    expect_end_of_term(scanner_);
    if (program_.substitution && program_.resource) {
      diagnostics_
          .error(*program_.substitution, "a resource term cannot hold an explicit substitution")
          .note("this makes it a resource term", program_.resource);
      throw support::Rejected();
    }
    return std::move(program_);
  }

private:
  // term ::= operand {operand}
  Term term() {
    Term result = operand();
    while (at_operand())
      result = within_limit(apply(result, operand()));
    return result;
  }

  bool at_operand() {
    return scanner_.at(TokenKind::name) || scanner_.at(TokenKind::number) ||
           scanner_.at(TokenKind::keyword) || scanner_.at("(") || scanner_.at("\\") ||
           scanner_.at("#");
  }

  // operand ::= "\" abstraction | resource | atom {closure}
  Term operand() {
    if (scanner_.accept("\\"))
      return first_number_ ? nameless_abstraction() : named_abstraction();
    if (scanner_.at(TokenKind::keyword))
      return resource();
    Term result = atom();
    while (scanner_.at("[[") || scanner_.at("{"))
      result = within_limit(closure(result));
    return result;
  }

  // abstraction ::= NAME ("." term | abstraction)
  Term named_abstraction() {
    scope_.bind(scanner_.expect_name().text);
    const Span span = scanner_.last();
    const support::NestingGuard guard(depth_, span, diagnostics_);
    const bool more = scanner_.at(TokenKind::name);
    if (!more)
      scanner_.expect(".");
    const Term body = more ? named_abstraction() : term();
    scope_.unbind();
    return terms_.make(Lambda{body, span});
  }

  // abstraction ::= ["."] term
  Term nameless_abstraction() {
    const Span span = scanner_.last();
    const support::NestingGuard guard(depth_, span, diagnostics_);
    reject_named_binder();
    scanner_.accept(".");
    return terms_.make(Lambda{term(), span});
  }

  void reject_named_binder() {
    std::size_t names = 0;
    while (scanner_.peek(names).kind == TokenKind::name)
      ++names;
    if (names == 0 || !scanner_.peek(names).is("."))
      return;
    diagnostics_.error(scanner_.peek().span, "this term mixes names and indices")
        .note("it has an index here", first_number_)
        .help(R"(write all of it like `\x y. x`, or all of it like `\ \ 1`)");
    throw support::Rejected();
  }

  // resource ::= ("dup" | "era") index "." term
  Term resource() {
    const bool is_duplication = scanner_.take().is("dup");
    const support::NestingGuard guard(depth_, scanner_.last(), diagnostics_);
    program_.resource = program_.resource.value_or(scanner_.last());
    Index subject = index();
    scanner_.expect(".");
    const Term body = term();
    return is_duplication ? duplicate(std::move(subject), body) : erase(std::move(subject), body);
  }

  // closure ::= "[[" NUMBER "]]" | "{" term "," NUMBER "}"
  Term closure(const Term& body) {
    const bool is_update = scanner_.take().is("[[");
    const Span opener = scanner_.last();
    const support::NestingGuard guard(depth_, opener, diagnostics_);
    program_.substitution = program_.substitution.value_or(opener);
    Term replacement;
    if (!is_update) {
      replacement = term();
      scanner_.expect(",");
    }
    const std::uint64_t i = number();
    scanner_.expect_closing(is_update ? "]]" : "}", opener);
    return is_update ? update(body, i) : substitute(body, replacement, i);
  }

  // atom ::= index | NAME | "#" NUMBER | "(" term ")"
  Term atom() {
    if (scanner_.at(TokenKind::number))
      return terms_.make(index());
    if (scanner_.at(TokenKind::name) || scanner_.at("#"))
      return first_number_ ? constant() : variable();
    if (!scanner_.accept("("))
      scanner_.reject_expected("a term");
    const Span opener = scanner_.last();
    const support::NestingGuard guard(depth_, opener, diagnostics_);
    Term result = term();
    scanner_.expect_closing(")", opener);
    return result;
  }

  Term constant() {
    std::string name = scanner_.take().text;
    if (name == "#") {
      if (!scanner_.at(TokenKind::number))
        scanner_.reject_expected("a number");
      name += scanner_.take().text;
    }
    return terms_.make(Constant{terms_.intern(name)});
  }

  Term variable() {
    const support::Token name = scanner_.expect_name();
    if (const auto bound = scope_.index_of(name.text))
      return terms_.make(Index{.n = *bound, .span = name.span});
    const std::uint64_t rank = free_.try_emplace(name.text, free_.size()).first->second;
    return terms_.make(Index{.n = scope_.size() + rank, .span = name.span});
  }

  // index ::= NUMBER ["_" BITS], with no space
  Index index() {
    Index result{.n = number(), .span = scanner_.last()};
    if (!scanner_.at(TokenKind::name) || scanner_.peek().span.begin != result.span.end)
      return result;
    const std::string suffix = scanner_.take().text;
    result.path = suffix.substr(1);
    result.span = scanner_.since(result.span);
    if (suffix.front() != '_' || result.path.empty() ||
        result.path.find_first_not_of("01") != std::string::npos) {
      diagnostics_.error(result.span, "this is not an index")
          .help("an index is a number, and a copy of one adds `_` and binary digits, as in `2_01`");
      throw support::Rejected();
    }
    program_.resource = program_.resource.value_or(result.span);
    return result;
  }

  std::uint64_t number() {
    if (!scanner_.at(TokenKind::number))
      scanner_.reject_expected("an index");
    std::uint64_t value = 0;
    if (llvm::StringRef(scanner_.take().text).getAsInteger(10, value) || value > largest_index)
      diagnostics_.reject(scanner_.last(), fmt::format("this index is beyond the limit of {}",
                                                       support::with_commas(largest_index)));
    return value;
  }

  Term within_limit(Term term) {
    support::check_nesting(term.height(), scanner_.last(), diagnostics_);
    return term;
  }

  std::optional<Span> first_number_;
  support::Scanner scanner_;
  support::Diagnostics& diagnostics_;
  Terms& terms_;
  Program program_;
  Scope scope_;
  llvm::StringMap<std::uint64_t> free_;
  std::size_t depth_ = 0;
};

} // namespace

Program parse(const support::SourceFile& source, support::Diagnostics& diagnostics, Terms& terms) {
  return Parser(source, diagnostics, terms).file();
}

} // namespace pcfc::calculi::lam
