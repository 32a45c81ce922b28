#include "explain/latex_math.h"

#include "support/characters.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <array>
#include <utility>

namespace pcfc::explain {
namespace {

using frontend::Language;

/// From α to ω, and from Α to Ω. TeX has no command for a letter that looks like a Latin one.
constexpr auto small_greek = std::to_array<std::string_view>(
    {"\\alpha", "\\beta", "\\gamma", "\\delta",    "\\epsilon", "\\zeta", "\\eta",
     "\\theta", "\\iota", "\\kappa", "\\lambda",   "\\mu",      "\\nu",   "\\xi",
     "o",       "\\pi",   "\\rho",   "\\varsigma", "\\sigma",   "\\tau",  "\\upsilon",
     "\\phi",   "\\chi",  "\\psi",   "\\omega"});
constexpr auto capital_greek = std::to_array<std::string_view>(
    {"A",       "B",        "\\Gamma",   "\\Delta", "E",    "Z",     "H",      "\\Theta", "I",
     "K",       "\\Lambda", "M",         "N",       "\\Xi", "O",     "\\Pi",   "P",       "?",
     "\\Sigma", "T",        "\\Upsilon", "\\Phi",   "X",    "\\Psi", "\\Omega"});

/// The letters up to U+017E that pdflatex cannot put together from its default fonts.
constexpr std::u32string_view missing_letters = U"ÐÞðþ×÷ĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

/// The typewriter font has ASCII where the other fonts have the accents of these.
constexpr std::u32string_view missing_in_typewriter = U"ĊċĖėĠġİŁłŐőŰűŻż";

Typeset typeset_character(support::Character character) {
  const char32_t code = character.code;
  if (code >= U'α' && code <= U'ω')
    return {fmt::format("${}$", small_greek.at(code - U'α')), 7};
  if (code >= U'Α' && code <= U'Ω')
    return {fmt::format("${}$", capital_greek.at(code - U'Α')), 9};
  if (code == U'⊸' || code == U'⊗')
    return {code == U'⊸' ? "$\\multimap$" : "$\\otimes$", 11};
  if (missing_in_typewriter.find(code) != std::u32string_view::npos)
    return {fmt::format("{{\\rmfamily {}}}", character.bytes), 8};
  if (code >= U'À' && code <= U'ž' && missing_letters.find(code) == std::u32string_view::npos)
    return {std::string(character.bytes), 8};
  if (code < ' ' || code > '~')
    return {fmt::format("[U+{:04X}]", static_cast<std::uint32_t>(code)), 48};
  if (code == '_')
    return {"\\_", 5.3};
  // Only the typewriter font has these where ASCII does.
  if (llvm::StringRef("\\{}$&#^%~`<>|\"").contains(static_cast<char>(code)))
    return {fmt::format("\\texttt{{\\symbol{{{}}}}}", static_cast<std::uint32_t>(code)), 5.3};
  if (code == ' ')
    return {"\\ ", 5.3};
  const bool is_wide = code == 'm' || code == 'w' || (code >= 'A' && code <= 'Z');
  return {std::string(character.bytes), is_wide ? 8.5 : 5.3};
}

struct Symbol {
  std::string_view source;
  std::string_view latex;
  double width;
  /// TeX spaces it by itself.
  bool is_operator = true;
};

/// A longer spelling comes before its prefix.
constexpr auto lrec_symbols = std::to_array<Symbol>({
    {"-o", "\\multimap", 17},
    {"*", "\\otimes", 13},
    {"<", "\\langle{}", 4, false},
    {">", "\\rangle{}", 4, false},
    {"\\", "\\lambda{}", 6, false},
});
constexpr auto common_symbols = std::to_array<Symbol>({
    {"<fun>", "\\langle\\mathrm{fun}\\rangle{}", 23, false},
    {"->", "\\to", 16},
    {"=>", "\\hookrightarrow", 17},
    {"==", "=", 14},
    {"!=", "\\neq", 14},
    {"<=", "\\leq", 14},
    {">=", "\\geq", 14},
    {"&&", "\\land", 12},
    {"||", "\\lor", 12},
    {"|", "\\mid", 9},
    {"*", "\\times", 13},
    {"/", "\\mathbin{/}", 10},
    {"%", "\\bmod", 25},
    {"^", "\\uparrow", 11},
    {"+", "+", 13},
    {"- ", "- ", 13},
    {"-", "{-}", 8, false},
    {"=", "=", 14},
    {"<", "<", 14},
    {">", ">", 14},
    {":", ":", 9},
    {", ", ",", 5},
    {". ", ".\\,", 5},
    {"⊢", "\\vdash", 12},
    {"⇓", "\\Downarrow", 12},
    {"⊥", "\\bot{}", 8, false},
    {"∀", "\\forall{}", 6, false},
    {"{", "\\{", 5, false},
    {"}", "\\}", 5, false},
    {"(", "(", 4, false},
    {")", ")", 4, false},
});

bool is_keyword(llvm::StringRef word, Language language) {
  if (llvm::is_contained({"let", "in", "rec", "ifz", "then", "else"}, word))
    return true;
  if (language == Language::lrec)
    return llvm::is_contained({"copy", "as", "erase"}, word);
  return llvm::is_contained({"if", "and", "fix", "with"}, word);
}

Typeset typeset_word(llvm::StringRef word, Language language) {
  constexpr std::size_t type_letters = 8;
  if (word.size() == 2 && word[0] == '\'' && word[1] >= 'a' &&
      static_cast<std::size_t>(word[1] - 'a') < type_letters)
    return {fmt::format("{}{{}}", small_greek.at(word[1] - 'a')), 7};
  const llvm::StringRef stem = word.rtrim('\'');
  Typeset set = typeset_text(stem);
  const bool is_constant = language == Language::lrec
                               ? word == "N" || word == "S"
                               : llvm::is_contained({"nat", "int", "bool", "true", "false"}, word);
  if (is_keyword(word, language))
    set = {"\\mathbf{" + set.latex + "}", 1.1 * set.width};
  else if (is_constant)
    set.latex = "\\mathsf{" + set.latex + "}";
  else if (!llvm::all_of(stem, llvm::isDigit) && !(stem.size() == 1 && llvm::isAlpha(stem[0])))
    set.latex = "\\textit{" + set.latex + "}";
  const std::size_t primes = word.size() - stem.size();
  return {set.latex + std::string(primes, '\''), set.width + 1 + 3.0 * static_cast<double>(primes)};
}

struct Token {
  Typeset set;
  /// Of its first byte.
  std::size_t offset = 0;
  bool follows_space = false;
  bool is_operator = false;
};

class Tokenizer {
public:
  Tokenizer(llvm::StringRef text, Language language)
      : text_(text), rest_(text), language_(language) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    while (!(rest_ = in_string_ ? rest_ : rest_.ltrim(' ')).empty()) {
      const std::size_t offset = text_.size() - rest_.size();
      Token token{{}, offset, !in_string_ && offset > 0 && text_[offset - 1] == ' '};
      // A λ is not set apart from its parameter.
      if (!tokens.empty() && tokens.back().set.latex == "\\lambda{}")
        token.follows_space = false;
      if (in_string_ || rest_.starts_with("\""))
        token.set = take_string();
      else if (!take_symbol(token))
        take_word(token);
      tokens.push_back(std::move(token));
    }
    return tokens;
  }

private:
  /// A longer word or string comes in several tokens, so that a line can end inside it.
  static constexpr double widest_token = 120;

  /// Takes characters for as long as `belongs` says, given each with the one before it.
  llvm::StringRef take_while(llvm::function_ref<bool(char32_t previous, char32_t code)> belongs) {
    std::size_t size = 0;
    double width = 0;
    for (char32_t previous = 0; size < rest_.size() && width < widest_token;) {
      const support::Character next = support::first_character(rest_.substr(size));
      if (!belongs(previous, next.code) && size > 0)
        break;
      size += next.bytes.size();
      width += typeset_character(next).width;
      previous = next.code;
    }
    return std::exchange(rest_, rest_.substr(size)).take_front(size);
  }

  Typeset take_string() {
    const Typeset set = typeset_text(take_while([&](char32_t previous, char32_t code) {
      if (previous != 0 && !in_string_)
        return false;
      if (code == '"' && !is_escaped_)
        in_string_ = !in_string_;
      is_escaped_ = code == '\\' && !is_escaped_;
      return true;
    }));
    return {"\\texttt{" + set.latex + "}", set.width};
  }

  bool take_symbol(Token& token) {
    // The arrow that ends the parameters of a `fun` or a `fix` is the dot of a λ.
    if (!binders_.empty() && binders_.back() == brackets_ && rest_.consume_front("->")) {
      binders_.pop_back();
      token = {{".\\,", 5}, token.offset, /*follows_space=*/false, /*is_operator=*/true};
      return true;
    }
    const auto own =
        llvm::ArrayRef(lrec_symbols).take_front(language_ == Language::lrec ? SIZE_MAX : 0);
    for (const Symbol& symbol : llvm::concat<const Symbol>(own, common_symbols))
      if (rest_.consume_front(symbol.source)) {
        brackets_ +=
            static_cast<int>(symbol.source == "(") - static_cast<int>(symbol.source == ")");
        token.set = {std::string(symbol.latex), symbol.width};
        token.is_operator = symbol.is_operator;
        return true;
      }
    return false;
  }

  void take_word(Token& token) {
    const llvm::StringRef word = take_while(support::continues_name);
    token.set = typeset_word(word, language_);
    if (language_ != Language::pcf)
      return;
    if (word == "fun" || (word == "fix" && rest_.starts_with(" ")))
      binders_.push_back(brackets_);
    if (word == "fun")
      token.set = {"\\lambda{}", 6};
  }

  llvm::StringRef text_;
  llvm::StringRef rest_;
  Language language_;
  bool in_string_ = false;
  bool is_escaped_ = false;
  int brackets_ = 0;
  /// The depth in brackets of each `fun` or `fix` whose arrow has yet to come.
  std::vector<int> binders_;
};

constexpr double space_width = 3.4;

bool is_spaced(const Token& previous, const Token& token) {
  return token.follows_space && !previous.is_operator && !token.is_operator;
}

/// One line. TeX would take a `+` at either end of it for a sign, but for the empty groups.
Typeset join_tokens(llvm::ArrayRef<Token> tokens, support::Span redex) {
  const auto is_marked = [&](const Token& token) {
    return redex.begin <= token.offset && token.offset < redex.end;
  };
  Typeset line;
  const Token* previous = nullptr;
  for (const Token& token : tokens) {
    const bool was_marked = previous != nullptr && is_marked(*previous);
    line.latex += was_marked && !is_marked(token) ? "}" : "";
    if (previous != nullptr && is_spaced(*previous, token)) {
      line.latex += "\\ ";
      line.width += space_width;
    } else if (previous != nullptr && (previous->is_operator || token.is_operator)) {
      line.latex += ' ';
    }
    line.latex += !was_marked && is_marked(token) ? "\\underline{" : "";
    line.latex += (previous == nullptr && token.is_operator ? "{}" : "") + token.set.latex;
    line.width += token.set.width;
    previous = &token;
  }
  line.latex += tokens.back().is_operator ? "{}" : "";
  line.latex += is_marked(tokens.back()) ? "}" : "";
  return line;
}

/// A line ends before the sign of a judgement, or at the last space that fits, or where it is full.
std::size_t tokens_on_line(llvm::ArrayRef<Token> tokens, double width) {
  std::size_t last_space = 0;
  std::size_t sign = 0;
  double used = tokens.front().set.width;
  for (std::size_t count = 1; count < tokens.size(); ++count) {
    const Token& token = tokens[count];
    if (token.follows_space)
      last_space = count;
    if (used > width / 3 && llvm::is_contained({"\\Downarrow", "\\vdash"}, token.set.latex))
      sign = count;
    used += token.set.width + (is_spaced(tokens[count - 1], token) ? space_width : 0);
    if (used > width && sign > 0)
      return sign;
    if (used > width)
      return last_space > 0 ? last_space : count;
  }
  return tokens.size();
}

} // namespace

std::vector<Typeset> typeset_math(const support::ShownTerm& term, Language language, double width) {
  const std::vector<Token> tokens = Tokenizer(term.text, language).run();
  std::vector<Typeset> lines;
  for (llvm::ArrayRef<Token> rest = tokens; !rest.empty();) {
    const std::size_t count = tokens_on_line(rest, width);
    lines.push_back(join_tokens(rest.take_front(count), term.redex));
    rest = rest.drop_front(count);
  }
  return lines;
}

Typeset typeset_text(std::string_view text) {
  Typeset all;
  while (!text.empty()) {
    const support::Character next = support::first_character(text);
    const Typeset set = typeset_character(next);
    all.latex += set.latex;
    all.width += set.width;
    text.remove_prefix(next.bytes.size());
  }
  return all;
}

} // namespace pcfc::explain
