// A comparison as text.
#include "compare/side.h"

#include "support/scanner.h"
#include "support/spelling.h"
#include "support/utf8.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/JSON.h>

#include <algorithm>

namespace pcfc::compare {

std::string plug(std::string_view context, std::string_view head, std::string_view term) {
  // The spaces save a test for the ends.
  std::string body = fmt::format(" {} ", context.substr(head.size()));
  std::size_t at = body.find('t');
  while (llvm::isAlnum(body.at(at - 1)) || llvm::isAlnum(body.at(at + 1)))
    at = body.find('t', at + 1);
  return llvm::StringRef(body.replace(at, 1, term)).trim().str();
}

std::string describe(const Outcome& outcome) {
  constexpr std::size_t longest = 200;
  const std::string lines =
      outcome.lines.empty()
          ? ""
          : "prints " + support::string_literal(support::elide(outcome.lines, longest)) + " and ";
  switch (outcome.ending) {
  case Outcome::Ending::value: return lines + "is " + outcome.value;
  case Outcome::Ending::no_value: return lines + "has no value";
  case Outcome::Ending::out_of_bits: return lines + "makes too large a number";
  default: return lines + "runs out of fuel";
  }
}

std::string render(const Comparison& comparison, const std::array<std::string, 2>& files) {
  const std::string tried = support::counted(comparison.runs, "context");
  std::string text;
  if (const std::optional<Witness>& witness = comparison.witness) {
    text = comparison.verdict == Verdict::differ ? "They differ:\n" : "They may differ:\n";
    const std::size_t width = std::max(support::count_characters(witness->terms[0]),
                                       support::count_characters(witness->terms[1]));
    for (const auto [term, outcome, file] : llvm::zip(witness->terms, witness->outcomes, files))
      text += fmt::format("  {}{:{}}  {}{}\n", term, "", width - support::count_characters(term),
                          describe(outcome), file.empty() ? "" : ", in " + file);
  } else if (comparison.verdict == Verdict::equivalent) {
    text = fmt::format("{}: no case is left after {}.\n",
                       comparison.is_below ? "The left is below the right" : "They are equivalent",
                       tried);
  } else {
    text =
        fmt::format("No difference was found in {}, of size up to {}.\n", tried, comparison.size);
  }
  if (comparison.has_adopted_integers)
    text += "Both sides were read on integers.\n";
  if (comparison.has_adopted_strategy)
    text += "Both sides were read as strict, since one prints.\n";
  if (comparison.strategy == support::Strategy::strict)
    text += "The arguments that were tried do not print.\n";
  if (comparison.strategy != support::Strategy::need && comparison.verdict == Verdict::equivalent)
    text += "No side was given to `Y`, which would pass it an unevaluated argument.\n";
  return text;
}

std::string render_json(const Comparison& comparison) {
  constexpr std::array verdicts{"differ", "unsure", "equivalent", "none"};
  std::string text;
  llvm::raw_string_ostream stream(text);
  llvm::json::OStream out(stream);
  out.object([&] {
    out.attribute("verdict", verdicts.at(static_cast<std::size_t>(comparison.verdict)));
    out.attribute("runs", comparison.runs);
    out.attribute("size", comparison.size);
    if (!comparison.witness)
      return;
    out.attribute("context", comparison.witness->context);
    constexpr std::array names{"left", "right"};
    for (const auto [name, outcome] : llvm::zip(names, comparison.witness->outcomes)) {
      out.attribute(name, outcome.ending == Outcome::Ending::value
                              ? llvm::json::Value(outcome.value)
                              : nullptr);
      if (!outcome.lines.empty())
        out.attribute(std::string(name) + "_output", outcome.lines);
    }
  });
  return text + '\n';
}

} // namespace pcfc::compare
