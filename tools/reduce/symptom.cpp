#include "reduce/symptom.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

#include <algorithm>
#include <utility>

namespace pcfc::tools {
namespace {

using llvm::StringRef;

/// So many names, keywords and operators in a row are taken for a piece of the program. A keyword
/// alone, as in "cannot compile ifz", is part of the message.
constexpr std::size_t shortest_quotation = 3;

bool is_in_word(char it) {
  return llvm::isAlnum(it) || it == '_' || !llvm::isASCII(it);
}

bool is_in_operator(char it) {
  return StringRef("+-*/%^<>=&|!").contains(it);
}

std::string without_colours(StringRef text) {
  std::string plain;
  while (!text.empty()) {
    const auto [before, escape] = text.split("\033[");
    plain += before;
    text = escape.drop_until(llvm::isAlpha).substr(1);
  }
  return plain;
}

/// Brackets within brackets are taken for a dump of a compiler's data. They are not if they hold
/// a string, as in OCaml's `Failure("…")`.
std::string without_dumps(StringRef message) {
  std::string text;
  std::size_t depth = 0;
  std::size_t start = 0;
  bool is_nested = false;
  for (const char next : message) {
    text += next;
    if (StringRef("([{").contains(next)) {
      is_nested = depth++ > 0;
      start = is_nested ? start : text.size() - 1;
    } else if (StringRef(")]}").contains(next) && depth > 0 && --depth == 0 && is_nested &&
               text[start + 1] != '"') {
      text.resize(start);
    }
  }
  return text;
}

/// What follows a whole sentence on its line is taken for particulars of the one case.
std::string first_sentences(StringRef message) {
  const llvm::Regex sentence("([[:alpha:]]+ ){3}[[:alpha:]]+[.!][: ]");
  std::string text;
  for (StringRef line : llvm::split(message, '\n')) {
    if (llvm::SmallVector<StringRef> groups; sentence.match(line, &groups))
      line = line.take_front(groups[0].end() - line.begin());
    text += line.str() + "\n";
  }
  return text;
}

/// Indented lines are mostly a stack trace, which changes as a program shrinks. Only the first and
/// the last are kept, since one of those is the innermost call.
std::string without_paths_and_trace(StringRef message) {
  llvm::SmallVector<StringRef> lines = llvm::to_vector(llvm::split(message, '\n'));
  const auto is_indented = [](StringRef line) {
    return !line.empty() && llvm::isSpace(line.front());
  };
  llvm::erase_if(lines, [&](StringRef line) {
    return is_indented(line) && llvm::none_of(line, llvm::isAlpha);
  });
  const auto indented = llvm::count_if(lines, is_indented);
  std::string text;
  std::ptrdiff_t number = 0;
  for (const StringRef line : lines) {
    if (is_indented(line) && ++number > 1 && number < indented)
      continue;
    for (const StringRef piece : llvm::split(line, ' '))
      if (piece == "/" || !piece.contains('/'))
        text += piece.str() + " ";
    text += '\n';
  }
  return text;
}

} // namespace

Symptom::Symptom(std::string kind, StringRef message, StringRef program, IsKeyword is_keyword)
    : kind_(std::move(kind)) {
  const std::string plain = without_paths_and_trace(without_dumps(without_colours(message)));
  message_ = words_of(plain, is_keyword);
  gist_ = words_of(first_sentences(plain), is_keyword);
  for (const Word& word : words_of(program, is_keyword))
    (word.kind == Word::Kind::plain ? names_ : syntax_).insert(word.text);
}

std::vector<Symptom::Word> Symptom::words_of(StringRef text, IsKeyword is_keyword) {
  std::vector<Word> words;
  while (!text.empty()) {
    const StringRef symbols = text.take_while(is_in_operator);
    const StringRef word = text.take_while(is_in_word);
    text = text.drop_front(std::max<std::size_t>(symbols.size() + word.size(), 1));
    if (!symbols.empty()) {
      words.push_back({Word::Kind::symbols, symbols.str()});
    } else if (!word.empty() && !llvm::isDigit(word.front())) {
      words.push_back({is_keyword(word) ? Word::Kind::keyword : Word::Kind::plain, word.str()});
      llvm::erase_if(words.back().text, llvm::isDigit);
    }
  }
  return words;
}

/// Both programs count, so that a word such as "a" is dropped from both messages or from neither.
std::vector<std::string> Symptom::unquoted(const std::vector<Word>& words,
                                           const Symptom& other) const {
  std::vector<std::string> kept;
  // The latest run of words that a program could hold, and its keywords and operators.
  std::size_t run_length = 0;
  std::vector<std::string> run_syntax;
  const auto end_run = [&] {
    if (std::exchange(run_length, 0) < shortest_quotation)
      llvm::append_range(kept, run_syntax);
    run_syntax.clear();
  };
  for (const auto& [kind, text] : words) {
    if (names_.contains(text) || other.names_.contains(text)) {
      ++run_length;
    } else if (kind == Word::Kind::keyword || syntax_.contains(text) ||
               other.syntax_.contains(text)) {
      ++run_length;
      run_syntax.push_back(text);
    } else if (kind == Word::Kind::plain) {
      end_run();
      kept.push_back(text);
    }
  }
  end_run();
  return kept;
}

bool Symptom::fails_like(const Symptom& other) const {
  return kind_ == other.kind_ && unquoted(message_, other) == unquoted(other.message_, other);
}

bool Symptom::is_like(const Symptom& earlier) const {
  return kind_ == earlier.kind_ && unquoted(gist_, earlier) == unquoted(earlier.gist_, earlier) &&
         (has_message() || std::ranges::includes(syntax_, earlier.syntax_));
}

} // namespace pcfc::tools
