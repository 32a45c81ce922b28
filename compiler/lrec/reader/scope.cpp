#include "lrec/reader/scope.h"

#include "lrec/builtin.h"
#include "lrec/traverse.h"
#include "support/spelling.h"

#include <fmt/format.h>

#include <array>
#include <utility>

namespace pcfc::lrec::reader {
namespace {

/// Looking for a near name takes time in proportion to the scope, so only early errors get one.
constexpr std::size_t most_spelling_hints = 50;

/// Names from the paper or from PCF that people expect to find.
constexpr auto advice = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"I", "define the identity first: `def I = \\x. x;`"},
    {"fun", "an abstraction is written `\\x. t`"},
    {"fn", "an abstraction is written `\\x. t`"},
    {"lambda", "an abstraction is written `\\x. t`"},
    {"if", "a conditional is written `cond t a b` or `ifz t then a else b`"},
    {"fix", "a fixed point is written `Y (\\f. t)`"},
    {"true", "in L_rec, true is 0"},
    {"false", "in L_rec, false is 1"},
    {"μ", "the minimiser is written `mu`"},
});

} // namespace

Scope predefined_names() {
  Scope scope;
  for (const BuiltinInfo& builtin : builtins)
    scope.bind(builtin.name, Constant{builtin.builtin});
  return scope;
}

void report_unbound(const Scope& scope, const support::Token& name, std::string_view defining,
                    support::Diagnostics& diagnostics) {
  support::Diagnostic& error = diagnostics.undefined(name.span, name.text);
  if (name.is(defining)) {
    error.note("a `def` cannot refer to itself")
        .help(fmt::format("take a fixed point: {}",
                          support::quote(fmt::format("Y (\\{}. …)", defining))));
    return;
  }
  for (const auto& [expected, help] : advice)
    if (name.is(expected)) {
      error.help(std::string(help));
      return;
    }
  if (diagnostics.all().size() <= most_spelling_hints)
    error.suggest(scope.nearest(name.text));
}

support::Span written_body(const Program& tree, TermId term) {
  const std::uint32_t start = tree.terms[term].span.begin;
  while (tree.terms[term].span.begin == start)
    term = children(tree.terms[term].node).back();
  return tree.terms[term].span;
}

} // namespace pcfc::lrec::reader
