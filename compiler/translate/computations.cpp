#include "translate/computations.h"

#include "lrec/builtin.h"
#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

#include <algorithm>

namespace pcfc::translate {

using lrec::Builtin;
using lrec::TermId;

std::optional<BuiltinCall> as_builtin_call(const lrec::Program& program, TermId term) {
  BuiltinCall call{};
  while (program.as<lrec::Apply>(term) != nullptr &&
         call.arguments.size() < info(Builtin::cond).arity) {
    call.arguments.insert(call.arguments.begin(), program.as<lrec::Apply>(term)->argument);
    term = program.as<lrec::Apply>(term)->function;
  }
  const auto* const head = program.as<lrec::Constant>(term);
  if (head == nullptr || info(head->builtin).arity != call.arguments.size())
    return std::nullopt;
  call.constant = *head;
  return call;
}

Computations::Computations(const Desugared& source)
    : source_(source), program_(source.program), terms_(program_.terms.size()),
      variables_(program_.variables.size()) {
  for (const lrec::Definition& definition : program_.definitions)
    infer(definition.body);
  for (const lrec::Result& result : program_.results)
    infer(result.term);
  solve();
}

Effect Computations::effect(Slot slot) const {
  return slot.effect.valid() ? effects_[{effect_classes_.findLeader(slot.effect.index)}]
                             : Effect::none;
}

ShapeId Computations::shape_id(Slot slot) const {
  return slot.shape.valid() ? ShapeId{shape_classes_.findLeader(slot.shape.index)} : ShapeId();
}

Shape Computations::shape(Slot slot) const {
  return slot.shape.valid() ? shapes_[shape_id(slot)] : Shape();
}

Slot Computations::infer(TermId term) {
  const Slot whole = terms_[term] = fresh();
  if (const std::optional<BuiltinCall> call = as_builtin_call(program_, term)) {
    infer_call(*call, whole);
    // A number is never left waiting, even where it is only taken out of a pair.
    if (program_.type_of(term) == lrec::Types::number)
      effects_[whole.effect] = std::max(effects_[whole.effect], Effect::computes);
    return whole;
  }
  support::match(
      program_.terms[term].node, [&](lrec::Use use) { give(whole, variables_[use.variable]); },
      [](lrec::Numeral) {},
      [&](lrec::Reference reference) {
        const Slot definition = terms_[program_.definitions[reference.definition].body];
        unify_values(whole, definition);
        references_.emplace_back(whole.effect, definition.effect);
      },
      [&](lrec::Lambda lambda) {
        const bool is_lazy = source_.lazy_terms.contains(term);
        const Shape function{fresh(), fresh(), is_lazy};
        if (is_lazy)
          effects_[function.left.effect] = effects_[function.right.effect] = Effect::computes;
        unify_values(whole, fresh(function));
        variables_[lambda.parameter] = function.left;
        give(function.right, infer(lambda.body));
      },
      [&](lrec::Apply apply) {
        const Shape function = parts_of(infer(apply.function));
        unify_values(function.left, infer(apply.argument));
        include(whole, terms_[apply.function]);
        include(whole, terms_[apply.argument]);
        give(whole, function.right);
        if (program_.types[program_.type_of(term)].kind != lrec::TypeKind::arrow)
          effects_[whole.effect] = Effect::computes;
      },
      [&](lrec::Pair pair) { infer_pair(term, pair, whole); },
      [&](lrec::LetPair split) {
        const Shape pair = parts_of(infer(split.subject));
        include(whole, terms_[split.subject]);
        variables_[split.first] = pair.left;
        variables_[split.second] = pair.right;
        give(whole, infer(split.body));
      },
      [&](lrec::Let let) {
        variables_[let.variable] = fresh();
        unify_values(variables_[let.variable], infer(let.value));
        include(whole, terms_[let.value]);
        give(whole, infer(let.body));
      },
      [](support::OneOf<lrec::Successor, lrec::Rec, lrec::Constant, lrec::Copy, lrec::Erase,
                        lrec::Branch> auto) { support::bug("desugared PCF has no such term"); });
  return whole;
}

void Computations::infer_pair(TermId term, lrec::Pair pair, Slot whole) {
  const bool is_lazy = !source_.is_strict() || source_.lazy_terms.contains(term);
  const Shape parts = parts_of(whole);
  for (const auto& [slot, component] :
       {std::pair(parts.left, pair.first), {parts.right, pair.second}}) {
    unify_values(slot, infer(component));
    include(is_lazy ? slot : whole, terms_[component]);
  }
}

void Computations::infer_call(const BuiltinCall& call, Slot whole) {
  llvm::SmallVector<Slot, 3> arguments;
  for (const TermId argument : call.arguments)
    arguments.push_back(infer(argument));
  // The function gets its own result, unevaluated. So its parameter and its result are one slot.
  const auto tie_knot = [&](Slot function) {
    const Shape parts = parts_of(function);
    unify_values(parts.left, parts.right);
    effect_classes_.join(parts.left.effect.index, parts.right.effect.index);
    give(whole, parts.right);
    return parts.right;
  };

  switch (const Builtin builtin = call.constant.builtin) {
  case Builtin::unpack: unify_values(whole, arguments[0]); return;
  case Builtin::fst: give(whole, parts_of(arguments[0]).left); break;
  case Builtin::snd: give(whole, parts_of(arguments[0]).right); break;
  case Builtin::fixpoint: tie_knot(arguments[0]); break;
  case Builtin::natrec:
  case Builtin::iter: {
    const Slot result =
        tie_knot(builtin == Builtin::iter ? arguments[2] : parts_of(arguments[2]).right);
    give(result, arguments[1]);
    effects_[result.effect] = Effect::computes;
    break;
  }
  case Builtin::cond:
    unify_values(whole, arguments[1]);
    unify_values(whole, arguments[2]);
    [[fallthrough]];
  default: effects_[whole.effect] = builtin == Builtin::put ? Effect::prints : Effect::computes;
  }
  for (const Slot argument : arguments)
    include(whole, argument);
}

Slot Computations::fresh(Shape shape) {
  const Slot slot{shapes_.add(shape), effects_.add(Effect::none)};
  shape_classes_.grow(shapes_.size());
  effect_classes_.grow(effects_.size());
  return slot;
}

Shape Computations::parts_of(Slot slot) {
  if (!shape(slot).left.shape.valid()) {
    const Shape parts{fresh(), fresh()};
    shapes_[shape_id(slot)] = parts;
  }
  return shape(slot);
}

void Computations::unify_values(Slot first, Slot second) {
  if (shape_id(first) == shape_id(second))
    return;
  const Shape one = shape(first);
  const Shape other = shape(second);
  // What `join` returns is not always the new leader.
  shape_classes_.join(first.shape.index, second.shape.index);
  Shape& merged = shapes_[shape_id(first)];
  merged = one.left.shape.valid() ? one : other;
  merged.callee_evaluates = one.callee_evaluates || other.callee_evaluates;
  if (!one.left.shape.valid() || !other.left.shape.valid())
    return;
  for (const auto side : {&Shape::left, &Shape::right}) {
    effect_classes_.join((one.*side).effect.index, (other.*side).effect.index);
    unify_values(one.*side, other.*side);
  }
}

void Computations::give(Slot whole, Slot part) {
  unify_values(whole, part);
  include(whole, part);
}

/// An effect that includes itself is a recursion, which may not end.
void Computations::solve() {
  const auto leader = [&](EffectId id) { return effect_classes_.findLeader(id.index); };
  for (const EffectId id : effects_.ids())
    effects_[{leader(id)}] = std::max(effects_[{leader(id)}], effects_[id]);

  support::Graph included(effects_.size());
  const auto all = llvm::to_vector(llvm::seq<std::uint32_t>(effects_.size()));
  // Adds the edges, and passes effects up to `most` along all that there are.
  const auto spread = [&](const auto& edges, Effect most) {
    for (const auto& [whole, part] : edges)
      included[leader(whole)].push_back(leader(part));
    for (const support::Component& component : support::components_of(included, all)) {
      Effect found = component.has_cycle ? Effect::computes : Effect::none;
      for (const std::uint32_t member : component.members)
        for (const std::uint32_t part : included[member])
          found = std::max(found, std::min(effects_[{part}], most));
      for (const std::uint32_t member : component.members)
        effects_[{member}] = std::max(effects_[{member}], found);
    }
  };
  spread(inclusions_, Effect::prints);
  spread(references_, Effect::computes);
}

} // namespace pcfc::translate
