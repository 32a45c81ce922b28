#include "semantics/load.h"

#include "lrec/builtin.h"
#include "lrec/traverse.h"
#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/StringMap.h>

#include <set>

namespace pcfc::semantics {

lrec::Program expand_for_engine(lrec::Program program, lrec::KeptConstants keep,
                                lrec::ExpansionObserver observer) {
  std::set<std::pair<std::string, std::uint32_t>> own;
  for (const lrec::Definition& definition : program.definitions)
    own.emplace(definition.name, definition.span.begin);
  lrec::Program pure = lrec::expand_except(std::move(program), keep, observer);
  for (lrec::Definition& definition : pure.definitions)
    if (!own.contains({definition.name, definition.span.begin}))
      definition.span = {};
  return pure;
}

/// A definition is shown by its name only where that name cannot mean anything else.
Loader::Loader(const lrec::Program& program, Definitions mode, std::ostream& out)
    : program_(program), mode_(mode), out_(out), levels_(program.variables.size()) {
  // The instances of a polymorphic definition share its span.
  llvm::StringMap<support::Span> last;
  for (const lrec::Definition& definition : program.definitions)
    if (definition.span != support::Span())
      last[definition.name] = definition.span;
  for (const lrec::Definition& definition : program.definitions) {
    const auto meant = last.find(definition.name);
    // The names of the encodings are not source, but a trace is clearer with them.
    const bool is_visible =
        meant == last.end() ? !keeps_derived_forms() : meant->second == definition.span;
    define(definition, is_visible || mode == Definitions::as_written);
  }
  definition_ = nullptr;
}

void Loader::define(const lrec::Definition& definition, bool keeps_name) {
  definition_ = &definition;
  Term body = load(definition.body);
  // In a trace, `I` is the identity.
  if (!keeps_derived_forms() && definition.name == "I" && !is_identity(body))
    keeps_name = false;
  if (mode_ == Definitions::shared && body->form != Form::lambda)
    body = make(Form::cell, {body}, {}, body->origin);
  if (keeps_derived_forms() && keeps_name)
    body = make(Form::reference, {body}, {}, body->origin);
  if (keeps_name && body->definition.empty())
    body->definition = definition.name;
  definitions_.add(body);
}

Term Loader::load(lrec::TermId id, std::uint32_t level) {
  const auto derived = [&](Form form) {
    support::ensure(keeps_derived_forms(), "no derived form reaches an engine");
    return construct(form, id, level);
  };
  return support::match(
      program_.terms[id].node,
      [&](lrec::Use use) { return make(Form::variable, {}, {binder(use.variable)}); },
      [&](lrec::Numeral it) { return numeral(program_.numerals[it.value]); },
      [&](lrec::Reference it) { return definitions_[it.definition]; },
      [&](lrec::Successor) { return construct(Form::successor, id, level); },
      [&](lrec::Lambda) { return construct(Form::lambda, id, level); },
      [&](lrec::Pair) { return construct(Form::pair, id, level); },
      [&](lrec::LetPair) { return construct(Form::let, id, level); },
      [&](lrec::Rec) { return construct(Form::rec, id, level); },
      [&](lrec::Apply) {
        return keeps_derived_forms() ? construct(Form::apply, id, level) : application(id, level);
      },
      [&](lrec::Constant) {
        return keeps_derived_forms() ? derived_constant(id) : application(id, level);
      },
      [&](lrec::Copy) { return derived(Form::copy); },
      [&](lrec::Erase) { return derived(Form::erase); },
      [&](lrec::Let) { return derived(Form::bind); },
      [&](lrec::Branch) { return derived(Form::branch); });
}

Term Loader::construct(Form form, lrec::TermId id, std::uint32_t level) {
  const lrec::Node& node = program_.terms[id].node;
  const auto children = lrec::children(node);
  Binders binders;
  std::uint32_t bound = 0;
  for (const lrec::VariableId variable : lrec::binders(node)) {
    levels_[variable] = level + bound;
    binders.at(bound++) = binder(variable);
  }
  Parts parts;
  for (const lrec::TermId child : children)
    parts.push_back(load(child, child == children.back() ? level + bound : level));
  return make(form, std::move(parts), binders, {id, definition_});
}

Term Loader::application(lrec::TermId id, std::uint32_t level) {
  const lrec::Spine call = lrec::spine(program_, id);
  // The Apply term that has each argument.
  llvm::SmallVector<lrec::TermId> applications(call.arguments.size());
  for (lrec::TermId& application : llvm::reverse(applications))
    application = std::exchange(id, program_.as<lrec::Apply>(id)->function);

  std::size_t taken = 0;
  Term result;
  const auto* const constant = program_.as<lrec::Constant>(call.head);
  if (constant != nullptr && constant->builtin == lrec::Builtin::bottom) {
    result = derived_constant(call.head);
  } else if (constant != nullptr) {
    taken = std::min(info(constant->builtin).arity, call.arguments.size());
    result = primitive(*constant, llvm::ArrayRef(call.arguments).take_front(taken), level);
    result = make(result->form, result->parts, result->binders, {call.head, definition_});
  } else {
    result = load(call.head, level);
  }
  for (; taken < call.arguments.size(); ++taken)
    result = make(Form::apply, {result, load(call.arguments[taken], level)}, {},
                  {applications[taken], definition_});
  return result;
}

/// `iter`, `mu` or `put`, under an abstraction for each argument that is missing.
Term Loader::primitive(lrec::Constant constant, llvm::ArrayRef<lrec::TermId> arguments,
                       std::uint32_t level) {
  using lrec::Builtin;
  support::ensure(llvm::is_contained({Builtin::iter, Builtin::mu, Builtin::put}, constant.builtin),
                  "no derived constant reaches an engine");
  constexpr auto names = std::to_array<std::string_view>({"t", "u", "v"});
  const std::size_t arity = info(constant.builtin).arity;
  Parts parts;
  for (const lrec::TermId argument : arguments)
    parts.push_back(load(argument, level + arity - arguments.size()));
  while (parts.size() < arity)
    parts.push_back(make(Form::variable, {}, {Binder{level++, names.at(parts.size())}}));
  Term result = constant.builtin == Builtin::put
                    ? put(program_.formats[constant.format], parts[0], out_)
                    : make(constant.builtin == Builtin::mu ? Form::mu : Form::iter, parts);
  for (; parts.size() > arguments.size(); parts.pop_back())
    result = make(Form::lambda, {result}, parts.back()->binders);
  return result;
}

Term Loader::derived_constant(lrec::TermId id) {
  const lrec::Constant written = *program_.as<lrec::Constant>(id);
  lrec::TypeId type = program_.type_of(id);
  if (written.builtin == lrec::Builtin::consume && type.valid())
    type = program_.types[type].left;
  return constant({written.builtin, type, &program_.types, program_.terms[id].span},
                  written.format.valid() ? &program_.formats[written.format] : nullptr, &out_);
}

Binder Loader::binder(lrec::VariableId variable) const {
  return {levels_[variable], program_.variables[variable].name};
}

std::vector<Term> load(const lrec::Program& program, Definitions definitions, std::ostream& out) {
  Loader loader(program, definitions, out);
  std::vector<Term> results;
  results.reserve(program.results.size());
  for (const lrec::Result& result : program.results)
    results.push_back(loader.load(result.term));
  return results;
}

} // namespace pcfc::semantics
