#include "frontend/definitions.h"

#include "lrec/program.h"
#include "pcf/inference/infer.h"
#include "rec/syntax.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/DenseSet.h>

#include <algorithm>

namespace pcfc::frontend {
namespace {

using Entries = std::vector<Definitions::Entry>;

Entries entries_of(std::monostate /*no_tree*/) {
  return {};
}

Entries entries_of(const pcf::TypedProgram* program) {
  const pcf::Program& syntax = program->syntax;
  llvm::DenseSet<pcf::BindingId> top_level;
  for (const pcf::Item& item : syntax.items)
    if (const auto* const binding = std::get_if<pcf::BindingId>(&item.node))
      top_level.insert(*binding);

  Entries entries;
  for (const pcf::BindingId id : syntax.bindings.ids()) {
    const pcf::Binding& binding = syntax.bindings[id];
    for (const pcf::Clause& clause : binding.clauses) {
      if (clause.is_projection ||
          !(binding.recursive || top_level.contains(id) || syntax.is_value(clause.value)))
        continue;
      const support::Span name = syntax.patterns[clause.pattern].span;
      const support::Span start = &clause == binding.clauses.data() ? binding.keywords : name;
      entries.push_back({join(start, syntax.terms[clause.value].span), name});
    }
  }
  return entries;
}

Entries entries_of(const lrec::Program* program) {
  Entries entries;
  for (const lrec::Definition& definition : program->definitions)
    entries.push_back(
        {join(definition.span, program->terms[definition.body].span), definition.span});
  return entries;
}

Entries entries_of(const rec::Program* program) {
  Entries entries;
  for (const rec::Equation& equation : program->equations)
    entries.push_back(
        {join(equation.name.span, program->terms[equation.body].span), equation.name.span});
  return entries;
}

std::uint32_t start_of_entry(const Definitions::Entry& entry) {
  return entry.extent.begin;
}

std::string file_and_line(support::Span place, const support::SourceFile& source) {
  return fmt::format("{}:{}", source.name_at(place.begin), source.position(place.begin).line);
}

} // namespace

Definitions::Definitions(const Frontend& program)
    : source_(program.compilation().source),
      entries_(std::visit([](auto tree) { return entries_of(tree); }, program.tree())) {
  std::ranges::stable_sort(entries_, {}, start_of_entry);
}

std::string Definitions::loop_message(support::Span place) const {
  std::string where;
  if (place != support::Span()) {
    const auto innermost = std::find_if(
        std::reverse_iterator(std::ranges::upper_bound(entries_, place.begin, {}, start_of_entry)),
        entries_.rend(), [&](const Entry& entry) { return place.begin < entry.extent.end; });
    where = innermost == entries_.rend() ? " at " + file_and_line(place, source_)
                                         : " in " + describe_definition(innermost->name, source_);
  }
  return fmt::format("a loop was detected{}: this result has no value", where);
}

std::string describe_definition(support::Span name, const support::SourceFile& source) {
  return fmt::format("{}, defined at {}", support::quote(source.text(name)),
                     file_and_line(name, source));
}

} // namespace pcfc::frontend
