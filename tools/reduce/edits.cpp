#include "reduce/edits.h"

#include "support/natural.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <array>

namespace pcfc::tools {
namespace {

using Kind = Token::Kind;

constexpr std::size_t longest_run = 16;

Tokens words(std::string_view text) {
  return tokenize(text, frontend::Language::pcf);
}

/// The ends of the first few elements from `at` on, within its bracket.
std::vector<std::size_t> element_ends(const Tokens& tokens, std::size_t at, std::size_t most) {
  std::vector<std::size_t> ends;
  while (ends.size() < most && at < tokens.size() && tokens[at].kind != Kind::close) {
    at = end_of_element(tokens, at);
    ends.push_back(at);
  }
  return ends;
}

bool starts_line(const Tokens& tokens, std::size_t at) {
  return at == 0 || at == tokens.size() || llvm::StringRef(tokens[at].gap).contains('\n');
}

bool is_variable(const Token& token) {
  return token.kind == Kind::name && !is_keyword(token.text);
}

Tokens bracketed(Tokens tokens) {
  if (tokens.empty() || end_of_element(tokens, 0) == tokens.size())
    return tokens;
  tokens.front().gap.clear();
  tokens.insert(tokens.begin(), {Kind::open, "("});
  tokens.push_back({Kind::close, ")", ""});
  return tokens;
}

Tokens substituted(Tokens tokens, Range scope, const std::string& name, const Tokens& value) {
  const std::vector<std::size_t> places = occurrences(tokens, scope, name);
  for (const std::size_t place : llvm::reverse(places))
    tokens = splice(tokens, {place, place + 1}, value);
  return tokens;
}

/// Deletes 2^k lines, as delta debugging does.
bool delete_lines(const Tokens& tokens, std::size_t at, Offer offer) {
  if (!starts_line(tokens, at))
    return false;
  std::vector<std::size_t> ends = element_ends(tokens, at, tokens.size());
  llvm::erase_if(ends, [&](std::size_t end) { return !starts_line(tokens, end); });
  for (std::size_t count = llvm::bit_floor(ends.size()); count > 0; count /= 2)
    if (offer(splice(tokens, {at, ends[count - 1]}, {})))
      return true;
  return false;
}

/// Puts a constant in place of a bracket, or one of the terms that it holds.
bool simplify_bracket(const Tokens& tokens, std::size_t at, Offer offer) {
  if (tokens[at].kind != Kind::open)
    return false;
  const Range whole{at, end_of_element(tokens, at)};
  for (const char* constant : {"0", "1", "true", "false", "succ", "(0, 0)", "(fun _ -> 0)", "M"})
    if (offer(splice(tokens, whole, words(constant))))
      return true;
  for (std::size_t inner = at + 1; inner + 1 < whole.end; inner = end_of_element(tokens, inner))
    if (offer(splice(tokens, whole, slice(tokens, {inner, end_of_element(tokens, inner)}))))
      return true;
  return false;
}

/// Deletes a few neighbours, such as `+ x`, `if c then a else` or `let x = a in`.
bool delete_run(const Tokens& tokens, std::size_t at, Offer offer) {
  const std::vector<std::size_t> ends = element_ends(tokens, at, longest_run);
  return llvm::any_of(llvm::reverse(ends),
                      [&](std::size_t end) { return offer(splice(tokens, {at, end}, {})); });
}

/// Puts 0 or 1 in place of a few neighbours, or the term that follows a `then`.
bool simplify_run(const Tokens& tokens, std::size_t at, Offer offer) {
  const std::vector<std::size_t> ends = element_ends(tokens, at, longest_run);
  const std::vector<std::size_t> thens =
      occurrences(tokens, {at, ends.empty() ? at : ends.back()}, "then");
  for (const std::size_t end : llvm::reverse(ends)) {
    if (offer(splice(tokens, {at, end}, words("0"))) ||
        offer(splice(tokens, {at, end}, words("1"))))
      return true;
    if (tokens[at].text != "if" && tokens[at].text != "ifz")
      continue;
    for (const std::size_t branch_end : ends)
      if (!thens.empty() && branch_end > thens.front() && branch_end < end &&
          tokens[branch_end].text == "else" &&
          offer(splice(tokens, {at, end}, slice(tokens, {thens.front() + 1, branch_end}))))
        return true;
  }
  return false;
}

/// Keeps one element of a term that is not in brackets, such as the `b` of `if a < b then c else
/// d`.
bool keep_one(const Tokens& tokens, std::size_t at, Offer offer) {
  for (const std::size_t end : element_ends(tokens, at, longest_run)) {
    if (!starts_line(tokens, end) && tokens[end].kind != Kind::close &&
        !is_keyword(tokens[end].text))
      continue;
    for (std::size_t inner = at; inner < end; inner = end_of_element(tokens, inner))
      if (offer(splice(tokens, {at, end}, slice(tokens, {inner, end_of_element(tokens, inner)}))))
        return true;
  }
  return false;
}

/// Puts a term from deeper inside a bracket in its place, or else just drops the brackets.
bool hoist(const Tokens& tokens, std::size_t at, Offer offer) {
  if (tokens[at].kind != Kind::open)
    return false;
  const Range whole{at, end_of_element(tokens, at)};
  constexpr std::size_t reach = 200;
  for (std::size_t inner = at + 1; inner < std::min(whole.end, at + reach); ++inner)
    if (tokens[inner].kind == Kind::open &&
        offer(splice(tokens, whole, slice(tokens, {inner, end_of_element(tokens, inner)}))))
      return true;
  return whole.size() > 2 && offer(splice(tokens, whole, slice(tokens, {at + 1, whole.end - 1})));
}

/// Replaces the uses of `let x = a` by `a`.
bool inline_definition(const Tokens& tokens, std::size_t at, Offer offer) {
  if ((tokens[at].text != "let" && tokens[at].text != "def") || at + 3 >= tokens.size() ||
      tokens[at + 2].text != "=")
    return false;
  const std::size_t scope_end = end_of_group(tokens, at);
  for (const std::size_t end : element_ends(tokens, at + 3, longest_run)) {
    if (end == scope_end)
      break;
    const bool has_terminator = tokens[end].text == "in" || tokens[end].text == ";";
    if (!has_terminator && !starts_line(tokens, end))
      continue;
    const Tokens inlined = substituted(tokens, {end, scope_end}, tokens[at + 1].text,
                                       bracketed(slice(tokens, {at + 3, end})));
    if (offer(splice(inlined, {at, has_terminator ? end + 1 : end}, {})))
      return true;
  }
  return false;
}

/// Deletes a binder such as `let <x, y> = p in` or `fun x ->`, and puts 0 for its variables.
bool delete_binder(const Tokens& tokens, std::size_t at, Offer offer) {
  if (!llvm::is_contained({"let", "copy", "fun", "\\", "λ"}, tokens[at].text))
    return false;
  const std::size_t scope_end = end_of_group(tokens, at);
  for (const std::size_t end : element_ends(tokens, at, longest_run)) {
    if (!llvm::is_contained({"in", "->", "."}, tokens[end - 1].text))
      continue;
    Tokens candidate = tokens;
    for (std::size_t name = at + 1; name < end && tokens[name].text != "="; ++name)
      if (is_variable(tokens[name]))
        candidate = substituted(candidate, {end, scope_end}, tokens[name].text, words("0"));
    if (offer(splice(candidate, {at, end}, {})))
      return true;
  }
  return false;
}

/// Deletes the k-th operand after every occurrence of a function's name: a parameter and all the
/// arguments for it.
bool delete_parameter(const Tokens& tokens, std::size_t at, Offer offer) {
  const std::vector<std::size_t> places = occurrences(tokens, {0, tokens.size()}, tokens[at].text);
  if (!is_variable(tokens[at]) || places.size() < 2 || places.front() != at)
    return false;
  const auto is_operand = [](const Token& token) {
    return is_variable(token) || token.kind == Kind::number || token.kind == Kind::open;
  };
  for (std::size_t skipped = 0; skipped < longest_run; ++skipped) {
    Tokens candidate = tokens;
    for (const std::size_t place : llvm::reverse(places)) {
      std::size_t begin = place + 1;
      const auto at_operand = [&] {
        return begin < candidate.size() && is_operand(candidate[begin]);
      };
      for (std::size_t count = 0; count < skipped && at_operand(); ++count)
        begin = end_of_element(candidate, begin);
      if (at_operand())
        candidate = splice(candidate, {begin, end_of_element(candidate, begin)}, {});
    }
    if (candidate.size() == tokens.size())
      return false;
    if (offer(candidate))
      return true;
  }
  return false;
}

bool shrink_number(const Tokens& tokens, std::size_t at, Offer offer) {
  if (tokens[at].kind != Kind::number)
    return false;
  using support::Natural;
  const Natural value(tokens[at].text, 10);
  std::vector<Natural> smaller{0, 1, 2};
  // A large number that matters is mostly at the edge of a word, and reads best as it is.
  if (value < 100000)
    smaller.insert(smaller.end(), {Natural(value / 2), Natural(value - 1)});
  return llvm::any_of(smaller, [&](const Natural& number) {
    return number >= 0 && number < value &&
           offer(splice(tokens, {at, at + 1}, words(number.get_str())));
  });
}

} // namespace

std::span<const Edit> edits() {
  static constexpr auto all = std::to_array<Edit>(
      {delete_lines, simplify_bracket, delete_run, delete_parameter, delete_binder,
       inline_definition, simplify_run, keep_one, hoist, shrink_number});
  return all;
}

} // namespace pcfc::tools
