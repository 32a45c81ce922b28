#include "explain/pcf_calls.h"

#include "support/match.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace pcfc::explain {
namespace {

/// The `fun f -> t` of `fix f -> t`, or null for any other term.
const pcf::Function* functional_of(const pcf::Program& program, pcf::TermId term) {
  const auto* apply = program.as<pcf::Apply>(program.without_annotations(term));
  const auto* head = apply != nullptr ? program.as<pcf::Constant>(apply->function) : nullptr;
  return head != nullptr && head->primitive == pcf::Primitive::fix
             ? program.as<pcf::Function>(program.without_annotations(apply->argument))
             : nullptr;
}

/// A pair in the second place is written flat, as in a result.
std::string pair_of(const std::string& first, const std::string& second) {
  return "(" + first + ", " + (second.starts_with('(') ? second.substr(1) : second + ")");
}

} // namespace

NamedFunctions::NamedFunctions(const pcf::Program& program) : syntax(program) {
  const auto add = [&](pcf::PatternId pattern, pcf::TermId value) {
    const pcf::BinderId binder = program.sole_binder(pattern);
    if (!binder.valid() || program.binders[binder].name == "_")
      return;
    Function function{binder, {}};
    const pcf::TermId outermost = program.without_annotations(value);
    while (const auto* inner = program.as<pcf::Function>(program.without_annotations(value))) {
      function.parameters.push_back(inner->parameter);
      value = inner->body;
    }
    if (function.parameters.empty())
      return;
    binders[outermost] = binder;
    by_body[value] = std::move(function);
  };
  for (const pcf::Binder& binder : program.binders)
    names.reserve(binder.name);
  for (const pcf::TermId term : program.terms.ids())
    if (const pcf::Function* const functional = functional_of(program, term))
      add(functional->parameter, functional->body);
  // In `let f = fix g -> …` the name is f.
  for (const pcf::Binding& binding : program.bindings)
    for (const pcf::Clause& clause : binding.clauses) {
      const pcf::Function* const functional = functional_of(program, clause.value);
      add(clause.pattern, functional != nullptr ? functional->body : clause.value);
    }
}

void PcfCalls::before(const pcf::State& state) {
  const std::size_t depth = state.depth();
  if (const auto* code = std::get_if<pcf::Code>(&state.head)) {
    if (const auto callee = functions_.by_body.find(code->term); callee != functions_.by_body.end())
      calls_[&recorder_.open(depth)] = {&callee->second, code->environment};
  } else if (const auto* thunk = std::get_if<pcf::ThunkRef>(&state.head)) {
    if (!std::holds_alternative<pcf::Value>((*thunk)->state))
      forced_.emplace_back(depth, *thunk);
  } else if (const auto* value = std::get_if<pcf::Value>(&state.head)) {
    recorder_.close(depth, [&](Tree& node) { calls_[&node].value = *value; });
    for (; !forced_.empty() && forced_.back().first >= depth; forced_.pop_back())
      if (auto& known = values_[forced_.back().second];
          known.empty() || std::holds_alternative<pcf::Components>(*value))
        known.push_back(*value);
  }
}

Tree PcfCalls::finish(const std::optional<pcf::Value>& value) {
  for (const auto& [node, call] : calls_) {
    node->term = node->rule = functions_.name_of(call.function->binder);
    for (const pcf::PatternId parameter : call.function->parameters) {
      const std::string& argument = node->arguments.emplace_back(show(parameter, call.environment));
      node->term += argument.starts_with('-') ? " (" + argument + ")" : " " + argument;
    }
    if (call.value)
      node->outcome = show(*call.value);
  }
  Tree root = recorder_.finish();
  if (value)
    root.outcome = show(*value);
  return root;
}

std::string PcfCalls::show(pcf::PatternId parameter, const pcf::Environment& environment) const {
  return support::match(
      functions_.syntax.patterns[parameter].node,
      [&](pcf::BinderId binder) {
        return show(pcf::find_scope(functions_.syntax, environment, binder)->thunk);
      },
      [&](pcf::PairPattern pair) {
        return pair_of(show(pair.first, environment), show(pair.second, environment));
      },
      [&](pcf::AnnotatedPattern annotated) { return show(annotated.pattern, environment); });
}

/// The thunks all stand for one value.
std::string PcfCalls::show(llvm::ArrayRef<pcf::ThunkRef> thunks) const {
  std::vector<pcf::Value> values;
  llvm::SmallDenseSet<const pcf::Thunk*> seen;
  for (const pcf::ThunkRef& thunk : thunks) {
    if (!seen.insert(thunk.get()).second)
      continue;
    if (const auto* value = std::get_if<pcf::Value>(&thunk->state))
      values.push_back(*value);
    else if (const auto known = values_.find(thunk); known != values_.end())
      llvm::append_range(values, known->second);
  }
  return values.empty() ? "_" : show(values);
}

std::string PcfCalls::show(llvm::ArrayRef<pcf::Value> values) const {
  return support::match(
      values.front(), [](const support::Natural& number) { return number.get_str(); },
      [](bool truth) { return std::string(truth ? "true" : "false"); },
      [&](const pcf::Closure& closure) {
        const pcf::BinderId binder = functions_.binders.lookup(closure.term);
        return binder.valid() ? functions_.name_of(binder) : "<fun>";
      },
      [&](const pcf::Partial& partial) {
        const pcf::Constant& constant = *functions_.syntax.as<pcf::Constant>(partial.constant);
        return std::string(partial.test ? "<fun>" : spelling_of(constant.primitive));
      },
      [&](const pcf::Components& /*first*/) {
        std::vector<pcf::ThunkRef> firsts;
        std::vector<pcf::ThunkRef> seconds;
        for (const pcf::Value& value : values) {
          firsts.push_back(std::get<pcf::Components>(value).first);
          seconds.push_back(std::get<pcf::Components>(value).second);
        }
        return pair_of(show(firsts), show(seconds));
      });
}

} // namespace pcfc::explain
