#include "driver/repl/term_frontend.h"

#include "pcf/describe.h"
#include "pcf/evaluate.h"
#include "translate/translate.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <ostream>
#include <utility>

namespace pcfc::driver {
namespace {

using Binders = llvm::DenseSet<pcf::BinderId>;

void collect_uses(const pcf::Program& program, pcf::TermId term, Binders& used) {
  if (const auto* const variable = program.as<pcf::Variable>(term))
    used.insert(variable->binder);
  for (const pcf::TermId child : program.children(term))
    collect_uses(program, child, used);
}

/// `result` after the definitions that it depends on.
std::vector<pcf::Item> items_needed(const pcf::Program& program, const pcf::Item& result) {
  std::vector<pcf::Item> items = {result};
  Binders used;
  collect_uses(program, std::get<pcf::Result>(result.node).term, used);
  const auto is_used = [&](const pcf::Clause& clause) {
    return std::ranges::any_of(program.binders_of(clause.pattern),
                               [&](pcf::BinderId binder) { return used.contains(binder); });
  };
  for (const pcf::Item& item : llvm::reverse(program.items)) {
    const auto* const binding = std::get_if<pcf::BindingId>(&item.node);
    if (binding == nullptr || std::ranges::none_of(program.bindings[*binding].clauses, is_used))
      continue;
    items.push_back(item);
    for (const pcf::Clause& clause : program.bindings[*binding].clauses)
      collect_uses(program, clause.value, used);
  }
  std::ranges::reverse(items);
  return items;
}

} // namespace

TermFrontend::TermFrontend(frontend::Compilation& compilation, pcf::TypedProgram program,
                           support::Span item)
    : frontend::Frontend(compilation), program_(std::move(program)) {
  pcf::Program& syntax = program_.syntax;
  syntax.items = items_needed(syntax, *std::ranges::find(syntax.items, item, &pcf::Item::span));
  term_ = std::get<pcf::Result>(syntax.items.back().node).term;
}

std::string TermFrontend::check() {
  return pcf::describe(program_.types, program_.term_types[term_], pcf::Unknowns::as_letters);
}

void TermFrontend::evaluate(const frontend::Evaluation& evaluation) {
  evaluation.out << pcf::evaluate_term(program_, term_, options().strategy, evaluation.stepper)
                 << '\n'
                 << std::flush;
}

lrec::Program TermFrontend::to_lrec() {
  lrec::Program program = translate::translate(program_, compilation().diagnostics);
  if (has_extra_result_)
    program.results.push_back({program.add_numeral(0), lrec::Types::number});
  return program;
}

} // namespace pcfc::driver
