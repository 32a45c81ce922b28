#include "calculi/lily/context.h"

#include "support/spelling.h"

#include <fmt/format.h>

namespace pcfc::calculi::lily {

void Context::bind(const syntax::Name& name, Type type, Zone zone) {
  variables_.bind(name.text);
  entries_.push_back({&name, type, type_variables_.size(), barriers_.size(), zone == Zone::linear});
}

void Context::unbind() {
  if (Entry& entry = entries_.back(); entry.watched && !entry.use)
    report(entry, entry.name->span, "is never used");
  entries_.pop_back();
  variables_.unbind();
}

void Context::hide_linear(std::string_view what, support::Span where) {
  barriers_.push_back({what, where});
}

void Context::show_linear() {
  barriers_.pop_back();
}

std::optional<Context::Use> Context::use(const syntax::Name& name) {
  const std::optional<std::uint32_t> index = variables_.index_of(name.text);
  if (!index)
    return std::nullopt;
  Entry& entry = entries_[entries_.size() - 1 - *index];
  if (entry.watched && entry.barriers < barriers_.size())
    report(entry, name.span, fmt::format("is used inside {}", barriers_.back().what))
        .note("this may run any number of times", barriers_.back().span);
  else if (entry.watched && entry.use)
    report(entry, name.span, "is used twice").note("its first use is here", entry.use);
  entry.use = name.span;
  return Use{*index, types_.shift(entry.type, type_variables_.size() - entry.type_variables)};
}

support::Diagnostic& Context::report(Entry& entry, support::Span where, std::string_view problem) {
  entry.watched = false;
  const std::string& name = entry.name->text;
  const std::string opening = support::quote(fmt::format("let !{0} = {0} in", name));
  const std::string_view advice =
      entry.type->as<Bang>() != nullptr ? "" : "give it a `!` type and ";
  return diagnostics_
      .error(where, fmt::format("the linear variable {} {}", support::quote(name), problem))
      .help(fmt::format("to use it freely, {}open it with {}", advice, opening));
}

} // namespace pcfc::calculi::lily
