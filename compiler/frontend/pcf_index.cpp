// The index of a PCF program, and of a REC program through its translation to PCF.
#include "frontend/frontend.h"
#include "frontend/index.h"
#include "lrec/traverse.h"
#include "pcf/describe.h"
#include "pcf/read.h"
#include "rec/rec.h"
#include "support/characters.h"
#include "support/match.h"
#include "translate/translate.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace pcfc::frontend {
namespace {

using support::Span;

/// The terms that make up an item, in the order of the text.
std::vector<pcf::TermId> terms_of(const pcf::Program& syntax, const pcf::Item& item) {
  if (const auto* const result = std::get_if<pcf::Result>(&item.node))
    return {result->term};
  std::vector<pcf::TermId> values;
  for (const pcf::Clause& clause : syntax.bindings[std::get<pcf::BindingId>(item.node)].clauses)
    values.push_back(clause.value);
  return values;
}

class PcfIndexer {
public:
  PcfIndexer(const pcf::TypedProgram& program, const support::SourceFile& source)
      : program_(program), syntax_(program.syntax), source_(source) {}

  Index run() && {
    index_.unread = syntax_.unread;
    index_.predefined.assign(pcf::primitive_names.begin(), pcf::primitive_names.end());
    for (const pcf::Item& item : syntax_.items) {
      constexpr std::size_t most_type_nodes = 100;
      printer_.emplace(program_, pcf::Unknowns::as_nat, most_type_nodes);
      if (const auto* const binding = std::get_if<pcf::BindingId>(&item.node))
        define_at_top(*binding, item.span);
      else if (std::get<pcf::Result>(item.node).implied)
        continue;
      for (const pcf::TermId term : terms_of(syntax_, item))
        visit(term);
    }
    for (const auto& [binder, use] : uses_)
      if (const auto name = names_.find(binder); name != names_.end())
        index_.names[name->second].uses.push_back(use);
    return std::move(index_);
  }

private:
  void define_at_top(pcf::BindingId binding, Span item) {
    const std::size_t first = index_.names.size();
    // An item that could not be parsed is one definition for each of its binders, with any type.
    const bool is_unread = llvm::is_contained(syntax_.unread, item);
    const bool is_local = is_unread && std::exchange(last_unread_, item) == item;
    const auto end = static_cast<std::uint32_t>(source_.text().size());
    define(binding, is_local ? item : Span{item.end, end});
    for (Index::Name& name : llvm::drop_begin(index_.names, first)) {
      if (is_unread)
        name.type = "";
      if (!is_local)
        name.definition = item;
    }
  }

  void define(pcf::BindingId id, Span scope) {
    const pcf::Binding& binding = syntax_.bindings[id];
    if (binding.recursive)
      scope.begin = binding.keywords.end;
    for (const pcf::Clause& clause : binding.clauses)
      bind(clause.pattern, scope);
  }

  void bind(pcf::PatternId pattern, Span scope) {
    for (const pcf::BinderId binder : syntax_.binders_of(pattern))
      bind(binder, scope);
  }

  void bind(pcf::BinderId id, Span scope) {
    const pcf::Binder& binder = syntax_.binders[id];
    // The parser makes up a name for a whole tuple pattern.
    const std::string_view opener =
        support::plain_spelling(support::first_character(source_.text(binder.span)));
    if (opener == "(" || opener == "<")
      return;
    names_[id] = index_.names.size();
    const pcf::TypeId type = program_.binder_types[id];
    index_.names.push_back({binder.name, binder.span, scope, describe(type),
                            type.valid() && program_.types[type].kind == pcf::TypeKind::arrow});
  }

  void visit(pcf::TermId id) {
    const auto& [node, span] = syntax_.terms[id];
    const auto span_of = [&](pcf::TermId part) { return syntax_.terms[part].span; };
    if (program_.term_types[id].valid() && syntax_.as<pcf::Unresolved>(id) == nullptr)
      index_.terms.push_back({span, describe(program_.term_types[id])});
    support::match(
        node, [&](pcf::Variable it) { uses_.emplace_back(it.binder, syntax_.terms[id].span); },
        [&](pcf::Function it) { bind(it.parameter, span_of(it.body)); },
        [&](pcf::Let it) { define(it.binding, span_of(it.body)); },
        [&](pcf::Recursor it) {
          bind(it.predecessor, span_of(it.positive));
          if (it.result.valid())
            bind(it.result, span_of(it.positive));
        },
        [](support::OneOf<pcf::Unresolved, pcf::Number, pcf::Constant, pcf::Apply, pcf::Pair,
                          pcf::Binary, pcf::If, pcf::Annotated> auto /*has_no_name*/) {});
    for (const pcf::TermId child : syntax_.children(id))
      visit(child);
  }

  std::string describe(pcf::TypeId type) { return type.valid() ? printer_->print(type) : ""; }

  const pcf::TypedProgram& program_;
  const pcf::Program& syntax_;
  const support::SourceFile& source_;
  Index index_;
  /// One for each item, so that a letter means one unknown throughout it.
  std::optional<pcf::TypePrinter> printer_;
  llvm::DenseMap<pcf::BinderId, std::size_t> names_;
  std::vector<std::pair<pcf::BinderId, Span>> uses_;
  Span last_unread_;
};

/// An error in a binding takes the types of all its names.
bool is_typed(const pcf::TypedProgram& program, pcf::BindingId binding) {
  const pcf::PatternId first = program.syntax.bindings[binding].clauses.front().pattern;
  return program.binder_types[program.syntax.binders_of(first).front()].valid();
}

/// Whether a term is sound. Its uses of definitions that are not become Unresolved, which the
/// translation takes for closed terms.
bool mend(pcf::TypedProgram& program, pcf::TermId term) {
  pcf::Program& syntax = program.syntax;
  const auto* const let = syntax.as<pcf::Let>(term);
  if (!program.term_types[term].valid() || syntax.as<pcf::Unresolved>(term) != nullptr ||
      (let != nullptr && !is_typed(program, let->binding)))
    return false;
  if (const auto* const use = syntax.as<pcf::Variable>(term);
      use != nullptr && !program.binder_types[use->binder].valid())
    syntax.terms[term].node = pcf::Unresolved{};
  return llvm::all_of(syntax.children(term),
                      [&](pcf::TermId child) { return mend(program, child); });
}

void keep_sound_items(pcf::TypedProgram& program) {
  const pcf::Program& syntax = program.syntax;
  std::vector<pcf::Item> sound;
  for (const pcf::Item& item : syntax.items) {
    const auto* const binding = std::get_if<pcf::BindingId>(&item.node);
    if ((binding == nullptr || is_typed(program, *binding)) &&
        llvm::all_of(terms_of(syntax, item), [&](pcf::TermId term) { return mend(program, term); }))
      sound.push_back(item);
    else if (binding != nullptr)
      for (const pcf::Clause& clause : syntax.bindings[*binding].clauses)
        for (const pcf::BinderId binder : syntax.binders_of(clause.pattern))
          program.binder_types[binder] = {};
  }
  program.syntax.items = std::move(sound);
}

void find_steps(const lrec::Program& linear, lrec::TermId term,
                std::vector<StructuralStep>& steps) {
  const auto parts = lrec::children(linear.terms[term].node);
  const bool is_copy = linear.as<lrec::Copy>(term) != nullptr;
  if (is_copy || linear.as<lrec::Erase>(term) != nullptr)
    steps.push_back({is_copy, linear.variables[linear.as<lrec::Use>(parts.front())->variable].span,
                     linear.terms[term].span});
  for (const lrec::TermId part : parts)
    find_steps(linear, part, steps);
}

pcf::TypedProgram read_despite_errors(Compilation& compilation) {
  return pcf::read_despite_errors(compilation.source, compilation.diagnostics,
                                  pcf_options(compilation.options));
}

} // namespace

Index index_pcf(Compilation& compilation) {
  return PcfIndexer(read_despite_errors(compilation), compilation.source).run();
}

Index index_rec(Compilation& compilation) {
  try {
    pcf::TypedProgram program = rec::to_pcf(rec::read(compilation.source, compilation.diagnostics),
                                            support::Strategy::name, compilation.diagnostics);
    program.types.number_name = "int";
    // Every parameter is an integer, even one that is never used.
    for (std::uint32_t type = 0; type < program.types.size(); ++type)
      program.types[{type}].level = pcf::ground_level;
    Index found = PcfIndexer(program, compilation.source).run();
    found.predefined.clear();
    return found;
  } catch (const support::Rejected&) {
    return {};
  }
}

std::vector<StructuralStep> structural_steps(Compilation& compilation) {
  pcf::TypedProgram program = read_despite_errors(compilation);
  keep_sound_items(program);
  lrec::Program linear;
  try {
    linear = adapt_pcf(compilation, std::move(program))->to_lrec();
  } catch (const support::Rejected&) {
    return {};
  }

  std::vector<StructuralStep> steps;
  // The instances of a polymorphic definition all have the same steps.
  llvm::DenseSet<std::uint32_t> seen;
  for (const lrec::Definition& definition : linear.definitions)
    if (seen.insert(definition.span.begin).second)
      find_steps(linear, definition.body, steps);
  for (const lrec::Result& result : linear.results)
    find_steps(linear, result.term, steps);
  return steps;
}

} // namespace pcfc::frontend
