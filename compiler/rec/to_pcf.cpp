// PCF is by name, so REC by name maps onto it directly. By value, a function first forces its
// parameters, unless its body is sure to evaluate them all:
//
//     f(x, y) = if x then 0 else y   becomes   let f x y = ifz force x + force y then … else 0
//
// Most integers are not negative, so a top-level function gets a version for natural arguments
// (see signs.h). Where it is strict, the version for integers hands over to that one:
//
//     let f_signed x y = if x % 2 == 0 && y % 2 == 0 then f x y else …
#include "rec/to_pcf.h"

#include "rec/strictness.h"
#include "rec/translator.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::rec {

pcf::TypedProgram to_pcf(const Program& program, support::Strategy strategy,
                         support::Diagnostics& diagnostics) {
  return pcf::infer(Translator(program, strategy, diagnostics).program(), diagnostics);
}

Translator::Translator(const Program& source, support::Strategy strategy,
                       support::Diagnostics& diagnostics)
    : source_(source), strategy_(strategy), all_signs_(find_signs(source)),
      is_strict_(find_strict(source, strategy)), prelude_(target_, diagnostics),
      versions_(2 * source.equations.size()), calls_(versions_.size()),
      local_functions_(source.equations.size()), parameters_(source.equations.size()) {}

pcf::Program Translator::program() {
  std::vector<pcf::Item> results;
  for (const TermId result : source_.results)
    results.push_back({pcf::Result{term(result)}, source_.terms[result].span});
  if (results.empty()) {
    const Equation& main = source_.equations[source_.main()];
    const pcf::BinderId name = versions_[request(source_.main(), main.parameters.empty())].name;
    const pcf::TermId function = target_.add(pcf::Variable{name}, main.name.span);
    results.push_back({pcf::Result{function, /*implied=*/true}, main.name.span});
  }
  translate_requested();
  for (const EquationId id : source_.declarations[Program::top_level].equations)
    if (!versions_[(2 * id.index) + 1].name.valid())
      request(id, /*on_naturals=*/true);
  translate_requested();

  target_.items = prelude_.used_items();
  for (const Component& component : components_of(calls_)) {
    const pcf::BinderId first = versions_[component.members.front()].name;
    if (!first.valid())
      continue;
    const Span span = target_.binders[first].span;
    pcf::Binding binding{component.has_cycle, {}, span};
    for (const std::uint32_t member : component.members)
      binding.clauses.push_back(
          {target_.add_pattern(versions_[member].name), versions_[member].value});
    target_.items.push_back({target_.add_binding(std::move(binding)), span});
  }
  llvm::append_range(target_.items, results);
  return std::move(target_);
}

/// Returns the index of a version that the one being translated calls.
std::uint32_t Translator::request(EquationId id, bool on_naturals) {
  const std::uint32_t index = (2 * id.index) + (on_naturals ? 0 : 1);
  if (!versions_[index].name.valid()) {
    versions_[index].name = add_binder(source_.equations[id].name, on_naturals ? "" : "_signed");
    requested_.push_back(index);
  }
  callees_.push_back(index);
  return index;
}

void Translator::translate_requested() {
  while (!requested_.empty()) {
    const std::uint32_t index = requested_.back();
    requested_.pop_back();
    const EquationId id{index / 2};
    const bool on_naturals = index % 2 == 0;
    signs_ = on_naturals ? &all_signs_.on_naturals : &all_signs_.on_integers;
    callees_.clear();
    const bool is_strict = is_strict_[id] || strategy_ == support::Strategy::value;
    versions_[index].value = function(id, /*dispatches=*/!on_naturals && is_strict);
    calls_[index] = callees_;
  }
}

pcf::TermId Translator::callee(const Call& call) {
  if (!source_.is_top_level(call.equation))
    return target_.add(pcf::Variable{local_functions_[call.equation]}, call.name.span);
  const bool on_naturals =
      llvm::all_of(call.arguments, [&](TermId argument) { return (*signs_)[argument].is_natural; });
  return target_.add(pcf::Variable{versions_[request(call.equation, on_naturals)].name},
                     call.name.span);
}

pcf::TermId Translator::local_declaration(Let let, Span span) {
  const Declaration& declaration = source_.declarations[let.declaration];
  for (const EquationId id : declaration.equations)
    local_functions_[id] = add_binder(source_.equations[id].name);
  pcf::TermId body = term(let.body);
  for (const Group& group : llvm::reverse(declaration.groups)) {
    pcf::Binding binding{group.recursive, {}, span};
    for (const EquationId id : group.equations)
      binding.clauses.push_back({target_.add_pattern(local_functions_[id]), function(id)});
    body = target_.add(pcf::Let{target_.add_binding(std::move(binding)), body}, span);
  }
  return body;
}

pcf::TermId Translator::function(EquationId id, bool dispatches) {
  const Equation& equation = source_.equations[id];
  parameters_[id].clear();
  for (const Name& parameter : equation.parameters)
    parameters_[id].push_back(add_binder(parameter));
  pcf::TermId body = term(equation.body);
  if (strategy_ == support::Strategy::value && !is_strict_[id])
    body = force_parameters(id, body);
  if (dispatches)
    body = dispatch(id, body);
  for (const pcf::BinderId parameter : llvm::reverse(parameters_[id]))
    body = target_.add(pcf::Function{target_.add_pattern(parameter), body},
                       join(equation.name.span, source_.terms[equation.body].span));
  return body;
}

/// One test forces them all, so that the function is plainly strict in each.
pcf::TermId Translator::force_parameters(EquationId id, pcf::TermId body) {
  const Span span = source_.equations[id].name.span;
  pcf::TermId zero;
  for (const pcf::BinderId parameter : parameters_[id]) {
    const pcf::TermId forced = call("force", {target_.add(pcf::Variable{parameter}, span)}, span);
    zero = zero.valid() ? target_.add(pcf::Binary{pcf::Operator::add, zero, forced}, span) : forced;
  }
  return target_.add(pcf::If{/*on_number=*/true, zero, body, target_.add_number(0, span)}, span);
}

pcf::TermId Translator::dispatch(EquationId id, pcf::TermId otherwise) {
  const Span span = source_.equations[id].name.span;
  const auto binary = [&](pcf::Operator op, pcf::TermId left, pcf::TermId right) {
    return target_.add(pcf::Binary{op, left, right}, span);
  };
  const auto use = [&](pcf::BinderId binder) { return target_.add(pcf::Variable{binder}, span); };
  pcf::TermId all_even;
  pcf::TermId handover = use(versions_[request(id, /*on_naturals=*/true)].name);
  for (const pcf::BinderId parameter : parameters_[id]) {
    const pcf::TermId parity =
        binary(pcf::Operator::remainder, use(parameter), target_.add_number(2, span));
    const pcf::TermId even = binary(pcf::Operator::equal, parity, target_.add_number(0, span));
    all_even = all_even.valid() ? binary(pcf::Operator::conjunction, all_even, even) : even;
    handover = target_.add(pcf::Apply{handover, use(parameter)}, span);
  }
  return target_.add(pcf::If{/*on_number=*/false, all_even, handover, otherwise}, span);
}

pcf::BinderId Translator::add_binder(const Name& name, std::string_view suffix) {
  return target_.binders.add({name.text + std::string(suffix), name.span});
}

} // namespace pcfc::rec
