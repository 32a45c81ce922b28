#include "lrec/reader/scope.h"

#include "lrec/builtin.h"
#include "support/spelling.h"

#include <fmt/core.h>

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

Scope::Scope() {
  for (const BuiltinInfo& builtin : builtins)
    bind(builtin.name, Constant{builtin.builtin});
}

void Scope::bind(std::string_view name, Node meaning) {
  order_.push_back(&names_[name]);
  order_.back()->push_back(meaning);
}

const Node* Scope::find(std::string_view name) const {
  const auto entry = names_.find(name);
  return entry == names_.end() || entry->second.empty() ? nullptr : &entry->second.back();
}

void Scope::shrink(std::size_t size) {
  for (; order_.size() > size; order_.pop_back())
    order_.back()->pop_back();
}

void Scope::report_unbound(const support::Token& name, std::string_view defining,
                           support::Diagnostics& diagnostics) const {
  support::Diagnostic& error =
      diagnostics.error(name.span, fmt::format("unknown name {}", support::quote(name.text)));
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
  if (diagnostics.all().size() > most_spelling_hints)
    return;
  support::NearestName nearest(name.text);
  for (const auto& entry : names_)
    if (!entry.second.empty())
      nearest.consider(entry.first());
  if (auto hint = nearest.hint())
    error.help(std::move(*hint));
}

} // namespace pcfc::lrec::reader
