#include "lrec/expansion/rewriter.h"

#include "lrec/traverse.h"
#include "support/failure.h"
#include "support/limits.h"
#include "support/spelling.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace pcfc::lrec {
namespace {

[[noreturn]] void refuse(std::size_t limit, std::string_view unit) {
  throw support::Failure(support::ExitStatus::rejected,
                         fmt::format("with its derived forms expanded, the program is beyond the "
                                     "limit of {} {}",
                                     support::with_commas(limit), unit));
}

} // namespace

Rewriter::Rewriter(Program program)
    : program_(std::move(program)), input_terms_(program_.terms.size()),
      input_definitions_(program_.definitions.size()) {}

Program Rewriter::run() {
  for (const DefinitionId id : program_.definitions.ids()) {
    Definition definition = program_.definitions[id];
    definition.body = rewrite(definition.body);
    output_of_[id] = output_.add(std::move(definition));
  }
  for (Result& result : program_.results)
    result.term = rewrite(result.term);
  program_.definitions = std::move(output_);
  return std::move(program_);
}

TermId Rewriter::rewrite(TermId term) {
  const support::Span outer_site = site_;
  if (const support::Span span = program_.terms[term].span; span != support::Span())
    site_ = span;
  const TermId replacement = replace(term);
  site_ = outer_site;
  return replacement;
}

TermId Rewriter::rebuild(TermId term) {
  Node node = program_.terms[term].node;
  if (const auto* use = std::get_if<Use>(&node)) {
    const TermId argument = arguments_.lookup(use->variable);
    return argument.valid() ? argument : add(Use{renamed_.lookup(use->variable)});
  }
  if (const auto* reference = std::get_if<Reference>(&node)) {
    const Definition definition = program_.definitions[reference->definition];
    if (reference->definition.index >= input_definitions_ && definition.name == "I")
      return rewrite(definition.body);
    return refer(reference->definition, definition.name);
  }
  const Slots parts = slots(node);
  for (VariableId* binder : parts.binders)
    *binder = rename(*binder);
  for (TermId* child : parts.children)
    *child = rewrite(*child);
  return add(node, program_.type_of(term));
}

VariableId Rewriter::rename(VariableId variable) {
  Variable copy = program_.variables[variable];
  if (copy.span == support::Span())
    copy.span = site_;
  return renamed_[variable] = program_.variables.add(std::move(copy));
}

TermId Rewriter::add(Node node) {
  return count(program_.add(node, site_));
}

TermId Rewriter::add(Node node, TypeId type) {
  return count(program_.terms.add({node, type, site_}));
}

TermId Rewriter::count(TermId term) {
  if (++nodes_ > support::limits::pure_nodes)
    refuse(support::limits::pure_nodes, "nodes");
  if (program_.as<Use>(term) != nullptr)
    uses_.push_back(term);
  return term;
}

TermId Rewriter::apply(TermId function, llvm::ArrayRef<TermId> arguments) {
  for (const TermId argument : arguments)
    function = add(Apply{function, argument});
  return function;
}

TermId Rewriter::write_out(std::string_view encoding, llvm::ArrayRef<TermId> arguments,
                           TypeId result) {
  const DefinitionId instance = encodings_.instance(
      encodings_[encoding], program_.function_type(arguments, result), program_);
  // An encoding leads only to encodings at smaller types, so no instance is entered twice at once.
  TermId body = program_.definitions[instance].body;
  llvm::SmallVector<VariableId, 4> parameters;
  for (const TermId argument : arguments) {
    const Lambda lambda = *program_.as<Lambda>(body);
    parameters.push_back(lambda.parameter);
    arguments_[lambda.parameter] = argument;
    body = lambda.body;
  }
  if (++encoding_depth_ > support::limits::nesting)
    refuse(support::limits::nesting, "levels of nesting");
  body = rewrite(body);
  --encoding_depth_;
  for (const VariableId parameter : parameters)
    arguments_.erase(parameter);
  return body;
}

TermId Rewriter::refer(std::string_view encoding, TypeId type, std::string_view name) {
  return refer(encodings_.instance(encodings_[encoding], type, program_), name);
}

TermId Rewriter::refer(DefinitionId input, std::string_view name) {
  const TermId body = program_.definitions[input].body;
  if (const DefinitionId known = output_of_.lookup(input); known.valid())
    return add(Reference{known}, program_.type_of(body));
  const TermId reference = define(name, rewrite(body));
  output_of_[input] = program_.as<Reference>(reference)->definition;
  return reference;
}

TermId Rewriter::define(std::string_view name, TermId body) {
  return add(Reference{output_.add({std::string(name), body, site_})}, program_.type_of(body));
}

Rewriter::Rewritten Rewriter::rewrite_open(TermId term) {
  // Variables are made as their binders are passed, so the free ones are the older ones.
  const std::size_t outer_variables = program_.variables.size();
  const std::size_t outer_uses = uses_.size();
  Rewritten result{rewrite(term), {}};
  for (; uses_.size() > outer_uses; uses_.pop_back())
    if (variable_of(uses_.back()).index < outer_variables)
      result.free_uses.push_back(uses_.back());
  std::ranges::sort(result.free_uses, {}, [&](TermId use) { return variable_of(use); });
  return result;
}

VariableId Rewriter::capture(TermId use) {
  const VariableId inner = program_.variables.add(program_.variables[variable_of(use)]);
  program_.terms[use].node = Use{inner};
  return inner;
}

VariableId Rewriter::variable_of(TermId use) const {
  return std::get<Use>(program_.terms[use].node).variable;
}

} // namespace pcfc::lrec
