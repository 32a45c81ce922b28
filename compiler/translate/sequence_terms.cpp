#include "translate/sequencer.h"

#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace pcfc::translate {

using lrec::Builtin;

Sequencer::Outcome Sequencer::run(TermId term, Steps& steps) {
  const llvm::SaveAndRestore at(span_, in_.terms[term].span);
  if (const std::optional<BuiltinCall> builtin = as_builtin_call(in_, term))
    return call_builtin(term, *builtin, steps);

  const TypeId type = in_.type_of(term);
  const auto done = [&](TermId value) { return Outcome{value, Effect::none, type}; };
  const auto name_of = [&](VariableId variable) { return in_.variables[variable].name; };
  return support::match(
      in_.terms[term].node, [&](lrec::Use it) { return use(variables_[it.variable], type); },
      [&](lrec::Numeral numeral) { return done(add(numeral)); },
      [&](lrec::Reference it) {
        uses_local_definition_ |=
            std::holds_alternative<lrec::Use>(definitions_[it.definition].atom);
        return use(definitions_[it.definition], type);
      },
      [&](lrec::Lambda lambda) { return done(function(term, lambda)); },
      [&](lrec::Apply apply) {
        return call(
            value(apply.function, steps), computations_.of(apply.function),
            in_.type_of(apply.function),
            [&](Steps& before) { return value(apply.argument, before); }, steps);
      },
      [&](lrec::Pair pair) {
        const Shape parts = computations_.shape(computations_.of(term));
        const bool is_lazy = !source_.is_strict() || source_.lazy_terms.contains(term);
        const auto component = [&](TermId part, Slot slot) {
          return is_lazy ? unevaluated(part, computations_.effect(slot)) : value(part, steps);
        };
        return done(add(
            lrec::Pair{component(pair.first, parts.left), component(pair.second, parts.right)}));
      },
      [&](lrec::LetPair let) {
        const auto [first, second] =
            split(run(let.subject, steps).term, computations_.of(let.subject),
                  {name_of(let.first), name_of(let.second)}, steps);
        bind(let.first, first);
        bind(let.second, second);
        return run(let.body, steps);
      },
      [&](lrec::Let let) {
        bind(let.variable, name(run(let.value, steps), name_of(let.variable), steps));
        return run(let.body, steps);
      },
      [](support::OneOf<lrec::Successor, lrec::Rec, lrec::Constant, lrec::Copy, lrec::Erase,
                        lrec::Branch> auto) -> Outcome {
        support::bug("desugared PCF has no such term");
      });
}

/// A variable that has just been made for `written` takes its place in the source too.
void Sequencer::bind(VariableId written, const Meaning& meaning) {
  variables_[written] = meaning;
  if (const auto* const use = std::get_if<lrec::Use>(&meaning.atom);
      use != nullptr && out_.variables[use->variable].span == span_)
    out_.variables[use->variable].span = in_.variables[written].span;
}

lrec::TermId Sequencer::value(TermId term, Steps& steps) {
  return settle(run(term, steps), is_function(in_.type_of(term)) ? "f" : "v", steps);
}

/// `function` is a value, with the given slot and input type.
Sequencer::Outcome Sequencer::call(TermId function, Slot slot, TypeId type,
                                   llvm::function_ref<TermId(Steps&)> argument, Steps& steps) {
  const Shape shape = computations_.shape(slot);
  const lrec::Type parts = in_.types[type];
  const Effect on_use = computations_.effect(shape.left);
  Steps inner;
  TermId passed = argument(shape.callee_evaluates ? inner : steps);
  passed = suspend(fit({passed, Effect::none, parts.left}, on_use), on_use);
  if (shape.callee_evaluates)
    passed = wrap(inner, box(passed));
  // A function that is given at once is as good as a value. A number or a pair would be a thunk.
  const Effect least = is_function(parts.right) ? Effect::none : Effect::computes;
  return {add(lrec::Apply{function, passed}), std::max(computations_.effect(shape.right), least),
          parts.right};
}

Sequencer::Outcome Sequencer::call_builtin(TermId term, const BuiltinCall& call, Steps& steps) {
  const Builtin builtin = call.constant.builtin;
  const llvm::ArrayRef<TermId> arguments = call.arguments;
  const TypeId type = in_.type_of(term);
  const Effect effect = computations_.effect(computations_.of(term));
  switch (builtin) {
  case Builtin::fixpoint:
  case Builtin::natrec:
  case Builtin::iter: return recursion(term, call, steps);
  case Builtin::fst:
  case Builtin::snd: {
    const auto [first, second] =
        split(run(arguments[0], steps).term, computations_.of(arguments[0]), {"a", "b"}, steps);
    return use(builtin == Builtin::fst ? first : second, type);
  }
  case Builtin::unpack: {
    const TermId pair = run(arguments[0], steps).term;
    return {out_.add_call(builtin, pair, out_.type_of(pair), span_), Effect::none, type};
  }
  case Builtin::cond: {
    const std::array parts{run(arguments[0], steps).term, computation(arguments[1], effect),
                           computation(arguments[2], effect)};
    return {out_.add_call(builtin, parts, out_.type_of(parts[1]), span_), effect, type};
  }
  case Builtin::bottom:
    return {out_.add_constant(builtin, computation_type(computations_.of(term), type), span_),
            effect, type};
  case Builtin::put:
    return {out_.add_put(in_.formats[call.constant.format], run(arguments[0], steps).term, span_),
            effect, type};
  default: break;
  }
  // Arithmetic evaluates its operands by itself. Their order matters only if one of them prints.
  llvm::SmallVector<TermId, 2> operands;
  for (const TermId operand : arguments)
    operands.push_back(effect == Effect::prints ? value(operand, steps)
                                                : computation(operand, effect));
  return {out_.add_call(builtin, operands, type, span_), Effect::computes, type};
}

/// `Y f`, `iter n a f` and `natrec n a (\x. f)`, in which f is given its own result unevaluated.
Sequencer::Outcome Sequencer::recursion(TermId term, const BuiltinCall& call, Steps& steps) {
  const Builtin builtin = call.constant.builtin;
  const auto* const with_predecessor =
      builtin == Builtin::natrec ? in_.as<lrec::Lambda>(call.arguments[2]) : nullptr;
  const TermId feeder =
      with_predecessor != nullptr ? with_predecessor->body : call.arguments.back();
  const Effect effect = computations_.effect(computations_.shape(computations_.of(feeder)).right);

  llvm::SmallVector<TermId, 3> arguments;
  if (builtin != Builtin::fixpoint)
    arguments = {value(call.arguments[0], steps), unevaluated(call.arguments[1], effect)};
  VariableId predecessor;
  if (with_predecessor != nullptr) {
    predecessor = variable(in_.variables[with_predecessor->parameter].name, lrec::Types::number);
    variables_[with_predecessor->parameter] = {lrec::Use{predecessor}};
  }
  const TermId function =
      self_feeding(value(feeder, steps), computations_.of(feeder), in_.type_of(feeder));
  arguments.push_back(predecessor.valid() ? add(lrec::Lambda{predecessor, function}) : function);

  const TermId result =
      out_.add_call(builtin, arguments, out_.types[out_.type_of(function)].right, span_);
  return {effect == Effect::prints ? add(lrec::Apply{result, zero()}) : result, effect,
          in_.type_of(term)};
}

/// Makes a function's parameter and result the same kind of unevaluated term.
lrec::TermId Sequencer::self_feeding(TermId function, Slot slot, TypeId type) {
  const Shape shape = computations_.shape(slot);
  const Effect effect = computations_.effect(shape.right);
  if (effect != Effect::prints && !shape.callee_evaluates)
    return function;
  const VariableId self = variable("self", unevaluated_type(shape.left, in_.types[type].left));
  const TermId argument = add(lrec::Use{self});
  const TermId result =
      add(lrec::Apply{function, shape.callee_evaluates ? box(argument) : argument});
  return add(lrec::Lambda{self, suspend(result, effect)});
}

lrec::TermId Sequencer::function(TermId term, lrec::Lambda lambda) {
  const Shape shape = computations_.shape(computations_.of(term));
  const lrec::Variable& written = in_.variables[lambda.parameter];
  const VariableId parameter =
      out_.variables.add({written.name, parameter_type(shape, written.type), written.span});
  Meaning& meaning =
      variables_[lambda.parameter] = {lrec::Use{parameter}, computations_.effect(shape.left)};

  Steps steps;
  if (shape.callee_evaluates) {
    // Opening the box evaluates the argument. `cond` does that only where it uses it.
    Steps opening;
    meaning.atom = split(add(meaning.atom), {}, {"unused", written.name}, opening).second.atom;
    if (source_.lazy_terms.contains(term)) {
      const TermId later = wrap(std::exchange(opening, {}), add(meaning.atom));
      meaning.atom = name({later, Effect::none, written.type}, written.name, steps).atom;
    }
    llvm::append_range(steps, opening);
  }
  return add(lrec::Lambda{
      parameter, wrap(steps, computation(lambda.body, computations_.effect(shape.right)))});
}

/// The term with its steps, for a place that has the given effect.
lrec::TermId Sequencer::computation(TermId term, Effect place) {
  Steps steps;
  const TermId last = fit(run(term, steps), place);
  return wrap(steps, last);
}

lrec::TermId Sequencer::unevaluated(TermId term, Effect place) {
  return suspend(computation(term, place), place);
}

Sequencer::Outcome Sequencer::use(const Meaning& meaning, TypeId type) {
  const TermId atom = add(meaning.atom);
  return {meaning.effect == Effect::prints ? add(lrec::Apply{atom, zero()}) : atom, meaning.effect,
          type};
}

/// Evaluates a computation, and gives its value.
lrec::TermId Sequencer::settle(Outcome outcome, const std::string& name, Steps& steps) {
  if (outcome.effect == Effect::none)
    return outcome.term;
  if (outcome.type == lrec::Types::number) {
    const VariableId number = variable(name, outcome.type);
    steps.emplace_back(StrictLet{{number, outcome.term, {}}});
    return add(lrec::Use{number});
  }
  if (is_function(outcome.type))
    return add(split(outcome.term, {}, {"unused", name}, steps).second.atom);
  const auto [first, second] = split(outcome.term, {}, {"a", "b"}, steps);
  return add(lrec::Pair{add(first.atom), add(second.atom)});
}

/// The same, and makes the value an atom.
Sequencer::Meaning Sequencer::name(Outcome outcome, const std::string& name, Steps& steps) {
  const TermId value = settle(outcome, name, steps);
  if (out_.as<lrec::Use>(value) != nullptr || out_.as<lrec::Reference>(value) != nullptr)
    return {out_.terms[value].node};
  const VariableId local = variable(name, out_.type_of(value));
  steps.emplace_back(lrec::Let{local, value, {}});
  return {lrec::Use{local}};
}

/// Evaluates a pair, and names its components.
std::pair<Sequencer::Meaning, Sequencer::Meaning>
Sequencer::split(TermId pair, Slot slot, const std::array<std::string, 2>& names, Steps& steps) {
  const lrec::Type types = out_.types[out_.type_of(pair)];
  const lrec::LetPair let{
      variable(names[0], types.left), variable(names[1], types.right), pair, {}};
  steps.emplace_back(let);
  const Shape parts = computations_.shape(slot);
  return {{lrec::Use{let.first}, computations_.effect(parts.left)},
          {lrec::Use{let.second}, computations_.effect(parts.right)}};
}

/// Where a computation of a function is expected, a value needs a box.
lrec::TermId Sequencer::fit(Outcome outcome, Effect place) {
  const bool needs_box = is_function(outcome.type) && place != Effect::none;
  support::ensure(needs_box || !is_function(outcome.type) || outcome.effect == Effect::none,
                  "a place has at least the effect of the term in it");
  return needs_box && outcome.effect == Effect::none ? box(outcome.term) : outcome.term;
}

/// Sharing a computation changes nothing, unless it prints.
lrec::TermId Sequencer::suspend(TermId computation, Effect effect) {
  if (effect != Effect::prints)
    return computation;
  return add(lrec::Lambda{variable("unused", lrec::Types::number), computation});
}

lrec::TermId Sequencer::box(TermId value) {
  return add(lrec::Pair{zero(), value});
}

lrec::TermId Sequencer::wrap(const Steps& steps, TermId body) {
  for (const auto& step : llvm::reverse(steps))
    body = support::match(
        step,
        [&](const StrictLet& let) {
          const auto* const result = out_.as<lrec::Use>(body);
          if (result != nullptr && result->variable == let.variable)
            return let.value;
          return out_.add_strict_let(let.variable, let.value, body, out_.terms[let.value].span);
        },
        [&](support::OneOf<lrec::Let, lrec::LetPair> auto let) {
          let.body = body;
          return out_.add(let, out_.terms[body].span);
        });
  return body;
}

// Each of these translates the input type of a slot.

lrec::TypeId Sequencer::value_type(Slot slot, TypeId type) {
  const Shape shape = computations_.shape(slot);
  if (!shape.left.shape.valid())
    return type;
  const ShapeId id = computations_.shape_id(slot);
  if (const TypeId known = value_types_.lookup(id); known.valid())
    return known;
  const lrec::Type parts = in_.types[type];
  const TypeId left = parameter_type(shape, parts.left);
  const TypeId translated =
      is_function(type) ? out_.types.arrow(left, computation_type(shape.right, parts.right))
                        : out_.types.tensor(left, unevaluated_type(shape.right, parts.right));
  return value_types_[id] = translated;
}

lrec::TypeId Sequencer::computation_type(Slot slot, TypeId type) {
  const TypeId value = value_type(slot, type);
  const bool is_boxed = is_function(type) && computations_.effect(slot) != Effect::none;
  return is_boxed ? out_.types.tensor(lrec::Types::number, value) : value;
}

lrec::TypeId Sequencer::unevaluated_type(Slot slot, TypeId type) {
  const TypeId computation = computation_type(slot, type);
  return computations_.effect(slot) == Effect::prints
             ? out_.types.arrow(lrec::Types::number, computation)
             : computation;
}

lrec::TypeId Sequencer::parameter_type(Shape function, TypeId type) {
  const TypeId argument = unevaluated_type(function.left, type);
  return function.callee_evaluates ? out_.types.tensor(lrec::Types::number, argument) : argument;
}

lrec::VariableId Sequencer::variable(std::string name, TypeId type) {
  return out_.variables.add({std::move(name), type, span_});
}

} // namespace pcfc::translate
