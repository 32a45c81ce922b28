// `let`, `let rec` and the top level. A polymorphic binding gets one version for each instance.
//
//     let rec f = a and g = b in t
//
// becomes
//
//     let <f, g> = Y (\p. let <f, g> = unpack p in <a, b>) in t
#include "support/limits.h"
#include "support/match.h"
#include "support/spelling.h"
#include "translate/translator.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <utility>

namespace pcfc::translate {

using lrec::Builtin;

Translator::Translator(const pcf::TypedProgram& source, support::Strategy strategy,
                       support::Diagnostics& diagnostics)
    : source_(source), syntax_(source.syntax), diagnostics_(diagnostics),
      result_{.strategy = strategy, .takes_arguments = syntax_.takes_arguments},
      types_(source, target_.types), variables_(syntax_.binders.size()),
      clause_indices_(syntax_.binders.size()) {}

/// The items are taken from last to first, so that every use of a definition comes before it.
Desugared Translator::program(lrec::TypeId numbers) {
  for (const pcf::Item& item : syntax_.items)
    if (const auto* binding = std::get_if<pcf::BindingId>(&item.node))
      open_scope(*binding);

  Definitions last_first;
  std::vector<std::size_t> definitions_below;
  for (const pcf::Item& item : llvm::reverse(syntax_.items))
    support::match(
        item.node,
        [&](pcf::BindingId binding) {
          Definitions definitions;
          define(binding, definitions);
          llvm::append_range(last_first, llvm::reverse(definitions));
        },
        [&](pcf::Result result) {
          definitions_below.push_back(last_first.size());
          const TermId body = term(result.term);
          target_.results.push_back(
              {body, types_.annotation(source_.term_types[result.term], numbers)});
        });
  std::ranges::reverse(target_.results);
  std::ranges::reverse(last_first);
  make_definitions(last_first);
  for (const std::size_t below : llvm::reverse(definitions_below))
    result_.definitions_above.push_back(last_first.size() - below);
  return std::move(result_);
}

lrec::TermId Translator::variable(pcf::TermId id, pcf::BinderId binder) {
  const Span span = syntax_.terms[id].span;
  const pcf::BindingId binding = syntax_.binders[binder].binding;
  if (!demands_.contains(binding))
    return use(variables_[binder], span);
  const VariableId name =
      demand(binding, types_.instance_at(id), span).names[clause_indices_[binder]];
  target_.variables[name].type = types_.translate(source_.term_types[id]);
  return use(name, span);
}

lrec::TermId Translator::let(pcf::Let let, Span span) {
  const pcf::Clause first = syntax_.bindings[let.binding].clauses.front();
  if (!syntax_.sole_binder(first.pattern).valid())
    return let_tuple(first, let.body);
  open_scope(let.binding);
  TermId body = term(let.body);
  const std::vector<Version> versions = close_scope(let.binding);
  for (const Version& version : llvm::reverse(versions)) {
    const TermId value = value_of(let.binding, version);
    body = version.names.size() == 1
               ? target_.add(lrec::Let{version.names.front(), value, body}, span)
               : bind_group(let.binding, version, value, body);
  }
  return body;
}

/// Under strict evaluation each clause gets a `let`, which evaluates it.
lrec::TermId Translator::bind_group(pcf::BindingId id, const Version& version, TermId tuple,
                                    TermId body) {
  if (!result_.is_strict())
    return take_apart(tuple, version.names, /*lazily=*/false, body);
  std::vector<VariableId> components(version.names.size());
  for (std::size_t index = components.size(); index-- > 0;) {
    const VariableId name = version.names[index];
    const Span span = target_.variables[name].span;
    components[index] = target_.variables.add(target_.variables[name]);
    body = target_.add(
        lrec::Let{name, member(id, version, index, use(components[index], span)), body}, span);
  }
  return take_apart(tuple, components, /*lazily=*/false, body);
}

/// The value of one clause of a `let rec`, given its component of the fixed point. Strictly, the
/// parts of a tuple pattern come from the tuple's value, so that it is not evaluated once for each.
lrec::TermId Translator::member(pcf::BindingId id, const Version& version, std::size_t index,
                                TermId component) {
  const pcf::Clause& clause = syntax_.bindings[id].clauses[index];
  if (!result_.is_strict() || !clause.is_projection)
    return component;
  const pcf::TermId whole =
      syntax_.as<pcf::Apply>(syntax_.without_annotations(clause.value))->argument;
  const pcf::BinderId binder = syntax_.as<pcf::Variable>(whole)->binder;
  variables_[binder] = version.names[clause_indices_[binder]];
  return term(clause.value);
}

lrec::TermId Translator::let_tuple(pcf::Clause clause, pcf::TermId body) {
  const TermId subject = term(clause.value);
  Matches matches;
  match(clause.pattern, matches);
  matches.front().subject = subject;
  return wrap(matches, term(body));
}

void Translator::open_scope(pcf::BindingId binding) {
  const std::vector<pcf::Clause>& clauses = syntax_.bindings[binding].clauses;
  if (!syntax_.sole_binder(clauses.front().pattern).valid()) {
    for (const pcf::BinderId binder : syntax_.binders_of(clauses.front().pattern))
      bind(binder);
    return;
  }
  demands_.try_emplace(binding);
  for (std::uint32_t index = 0; index < clauses.size(); ++index)
    clause_indices_[syntax_.sole_binder(clauses[index].pattern)] = index;
}

const Translator::Version& Translator::demand(pcf::BindingId binding, Instance instance,
                                              Span where) {
  Demand& demand = demands_[binding];
  const auto [entry, is_new] = demand.index_of.try_emplace(instance, demand.versions.size());
  if (!is_new)
    return demand.versions[entry->second];

  if (!instance.empty())
    count_instance(where);
  Version& version = demand.versions.emplace_back(Version{std::move(instance), {}});
  for (const pcf::Clause& clause : syntax_.bindings[binding].clauses) {
    const pcf::Binder& binder = syntax_.binders[syntax_.sole_binder(clause.pattern)];
    version.names.push_back(add_variable(binder.name, {}, binder.span));
  }
  return version;
}

void Translator::count_instance(Span where) {
  if (++instances_ > support::limits::instances)
    diagnostics_.reject(
        where, fmt::format("the polymorphic definitions need more than the limit of {} instances",
                           support::with_commas(support::limits::instances)));
}

/// A binding that nothing uses is kept, at `nat`.
std::vector<Translator::Version> Translator::close_scope(pcf::BindingId binding) {
  if (demands_[binding].versions.empty())
    demand(binding, {}, syntax_.bindings[binding].keywords);
  return std::move(demands_.extract(binding).mapped().versions);
}

/// The value of the only clause, or else the tuple of all. It also gives the version's names their
/// types.
lrec::TermId Translator::value_of(pcf::BindingId id, const Version& version) {
  const pcf::Binding& binding = syntax_.bindings[id];
  check_size(binding.keywords);
  types_.enter(id, version.instance);
  for (const auto [clause, name] : llvm::zip_equal(binding.clauses, version.names))
    target_.variables[name].type = types_.translate(source_.term_types[clause.value]);
  if (!binding.recursive)
    return term(binding.clauses.front().value);

  std::vector<VariableId> names;
  names.reserve(binding.clauses.size());
  for (const pcf::Clause& clause : binding.clauses)
    names.push_back(bind(syntax_.sole_binder(clause.pattern)));
  TermId body;
  for (const pcf::Clause& clause : llvm::reverse(binding.clauses)) {
    const TermId value = term(clause.value);
    body = body.valid()
               ? *result_.lazy_terms.insert(target_.add(lrec::Pair{value, body}, binding.keywords))
                      .first
               : value;
  }
  const lrec::TypeId type = target_.type_of(body);
  const Span span = syntax_.binders[syntax_.sole_binder(binding.clauses.front().pattern)].span;
  VariableId self = names.front();
  if (names.size() > 1) {
    self = add_variable("group", type, span);
    body = take_apart(use(self, span), names, /*lazily=*/true, body);
  }
  return target_.add_call(Builtin::fixpoint, {target_.add(lrec::Lambda{self, body}, span)}, type,
                          span);
}

/// Few instances of a large definition can fill the memory as well as many of a small one.
void Translator::check_size(Span where) {
  constexpr std::size_t terms_per_instance = 8;
  const std::size_t nodes = target_.terms.size() + target_.types.size();
  if (nodes > terms_per_instance * (support::limits::instances + syntax_.terms.size()))
    diagnostics_.reject(where, fmt::format("the instances of polymorphic definitions are together "
                                           "too large for the limit of {} instances",
                                           support::with_commas(support::limits::instances)));
}

/// let <names…> = tuple in body, for two names or more. With `lazily`, through `unpack`.
lrec::TermId Translator::take_apart(TermId tuple, std::span<const VariableId> names, bool lazily,
                                    TermId body) {
  const Span span = target_.terms[tuple].span;
  Matches matches;
  for (; names.size() > 1; names = names.subspan(1)) {
    const lrec::TypeId type = target_.type_of(tuple);
    const VariableId rest =
        names.size() == 2 ? names.back() : add_variable("rest", target_.types[type].right, span);
    const TermId subject = lazily ? target_.add_call(Builtin::unpack, {tuple}, type, span) : tuple;
    matches.push_back({names.front(), rest, subject, {}});
    tuple = use(rest, span);
  }
  return wrap(matches, body);
}

void Translator::define(pcf::BindingId id, Definitions& definitions) {
  const pcf::Clause first = syntax_.bindings[id].clauses.front();
  if (!syntax_.sole_binder(first.pattern).valid()) {
    define_tuple_pattern(first, definitions);
    return;
  }
  for (const Version& version : close_scope(id)) {
    TermId rest = value_of(id, version);
    const std::size_t last = version.names.size() - 1;
    for (std::size_t index = 0; index < last; ++index) {
      const VariableId tuple = define_tuple("group", rest, definitions);
      definitions.push_back(
          {version.names[index], member(id, version, index, project(Builtin::fst, tuple))});
      rest = project(Builtin::snd, tuple);
    }
    definitions.push_back({version.names[last], member(id, version, last, rest)});
  }
}

/// The whole pattern is matched when any of its names is needed. For a nested one that takes a
/// definition which matches it and builds it again.
void Translator::define_tuple_pattern(pcf::Clause clause, Definitions& definitions) {
  std::vector<std::pair<pcf::BinderId, VariableId>> defined;
  for (const pcf::BinderId binder : syntax_.binders_of(clause.pattern))
    defined.emplace_back(binder, variables_[binder]);
  TermId subject = term(clause.value);
  if (defined.size() > 2) {
    Matches matches;
    match(clause.pattern, matches);
    matches.front().subject = subject;
    subject = wrap(matches, rebuild(clause.pattern));
    for (const auto& [binder, name] : defined)
      variables_[binder] = name;
  }
  define_components(clause.pattern, subject, definitions);
}

void Translator::define_components(pcf::PatternId pattern, TermId value, Definitions& definitions) {
  support::match(
      syntax_.patterns[pattern].node,
      [&](pcf::BinderId binder) { definitions.push_back({variables_[binder], value}); },
      [&](pcf::AnnotatedPattern inner) { define_components(inner.pattern, value, definitions); },
      [&](pcf::PairPattern pair) {
        const VariableId tuple = define_tuple("tuple", value, definitions);
        define_components(pair.first, project(Builtin::fst, tuple), definitions);
        define_components(pair.second, project(Builtin::snd, tuple), definitions);
      });
}

lrec::VariableId Translator::define_tuple(std::string name, TermId tuple,
                                          Definitions& definitions) {
  const VariableId variable =
      add_variable(std::move(name), target_.type_of(tuple), target_.terms[tuple].span);
  definitions.push_back({variable, tuple});
  return variable;
}

lrec::TermId Translator::project(Builtin projection, VariableId tuple) {
  const Span span = target_.variables[tuple].span;
  const lrec::Type type = target_.types[target_.variables[tuple].type];
  return target_.add_call(projection, {use(tuple, span)},
                          projection == Builtin::fst ? type.left : type.right, span);
}

lrec::TermId Translator::rebuild(pcf::PatternId pattern) {
  const Span span = syntax_.patterns[pattern].span;
  return support::match(
      syntax_.patterns[pattern].node,
      [&](pcf::BinderId binder) { return use(variables_[binder], span); },
      [&](pcf::AnnotatedPattern inner) { return rebuild(inner.pattern); },
      [&](pcf::PairPattern pair) {
        return target_.add(lrec::Pair{rebuild(pair.first), rebuild(pair.second)}, span);
      });
}

/// Turns each variable that stands for a definition into a reference to it.
void Translator::make_definitions(const Definitions& definitions) {
  support::IdVector<VariableId, lrec::DefinitionId> meanings(target_.variables.size());
  for (const auto& [name, body] : definitions) {
    const lrec::Variable& variable = target_.variables[name];
    meanings[name] = target_.definitions.add({variable.name, body, variable.span});
  }
  for (lrec::Term& term : target_.terms)
    if (const auto* use = std::get_if<lrec::Use>(&term.node);
        use != nullptr && meanings[use->variable].valid())
      term.node = lrec::Reference{meanings[use->variable]};
}

} // namespace pcfc::translate
