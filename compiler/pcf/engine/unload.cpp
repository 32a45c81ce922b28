#include "pcf/engine/unload.h"

#include "pcf/engine/term_builder.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cstdint>

namespace pcfc::pcf {
namespace {

/// Whether sharing the thunk saves any steps.
bool has_work(const Program& program, const Thunk& thunk) {
  const auto* code = std::get_if<Code>(&thunk.state);
  if (code == nullptr)
    return thunk.is_shared && !std::holds_alternative<Value>(thunk.state);
  const TermId term = program.without_annotations(code->term);
  return program.as<Function>(term) == nullptr && program.as<Number>(term) == nullptr &&
         program.as<Constant>(term) == nullptr;
}

} // namespace

TermBuilder::TermBuilder(const TopLevel& top_level, std::size_t nodes)
    : TermBuilder(top_level, nullptr) {
  most_nodes_ = nodes;
}

TermBuilder::TermBuilder(const TopLevel& top_level, const Census* earlier)
    : top_level_(top_level), source_(top_level.program.syntax), earlier_(earlier) {
  tree_.has_integers = source_.has_integers;
}

bool TermBuilder::is_cut() {
  if (most_nodes_)
    return ++nodes_ > *most_nodes_;
  support::check_shown_size(++nodes_);
  return false;
}

TermId TermBuilder::read(const Computation& computation) {
  if (is_cut())
    return verbatim("…");
  return support::match(
      computation, [&](const Code& code) { return copy(code); },
      [&](const Fixpoint& it) { return apply(constant({Primitive::fix}), read(it.function)); },
      [&](const Recursion& it) { return copy(it.code, tree_.add_number(it.count)); },
      [&](const Selection& it) {
        return read(Matching{{{it.pattern, it.subject}}, nullptr, it.binder}, read(it.subject));
      },
      [&](const support::OneOf<Value, Unrolling, ThunkRef> auto& it) { return read(it); });
}

TermId TermBuilder::read(const Value& value) {
  return support::match(
      value, [&](const support::Natural& number) { return tree_.add_number(number); },
      [&](bool truth) { return constant({truth ? Primitive::yes : Primitive::no}); },
      [&](const Closure& closure) { return copy(Code{closure.term, closure.environment}); },
      [&](const Components& pair) { return tree_.add(Pair{read(pair.first), read(pair.second)}); },
      [&](const Partial& partial) {
        TermId term = copy_constant(partial.constant);
        for (const ThunkRef& argument : {partial.test, partial.zero})
          if (argument)
            term = apply(term, read(argument));
        return term;
      });
}

TermId TermBuilder::read(const ThunkRef& thunk, std::string_view name) {
  return share(thunk, name, [&] { return read(thunk->state); });
}

/// A thunk refers only to older ones, so its `let` can follow theirs.
TermId TermBuilder::share(const ThunkRef& thunk, std::string_view name,
                          llvm::function_ref<TermId()> build) {
  if (most_nodes_ || top_level_.strategy != support::Strategy::need || !has_work(source_, *thunk))
    return build();
  Occurrences& seen = census_[thunk.get()];
  ++seen.count;
  if (seen.name.empty())
    seen.name = name;
  if (earlier_ != nullptr) {
    const Occurrences all = earlier_->lookup(thunk.get());
    if (all.count == 1)
      return build();
    name = all.name;
  }
  if (!shared_names_.contains(thunk.get())) {
    const TermId value = build();
    const BinderId binder = shared_names_[thunk.get()] = new_binder(name.empty() ? "x" : name);
    shared_.push_back({tree_.add_pattern(binder), value});
  }
  return tree_.add(Variable{shared_names_[thunk.get()]});
}

/// `fix f -> t`, or `let rec f = t and g = u in f`. Strict evaluation would run `u` there, so each
/// name then gets a dummy parameter, unless all are functions already.
TermId TermBuilder::read(const Unrolling& name) {
  if (top_level_.can_name(name))
    return tree_.add(Variable{new_binder(source_.binders[name.binder].name)});
  const BindingId group = name.group->group;
  const std::vector<Clause>& clauses = source_.bindings[group].clauses;
  Meanings meanings{name.group->outer};
  if (clauses.size() == 1) {
    const PatternId self = tree_.add_pattern(copy(name.binder, meanings));
    const TermId body = copy(clauses.front().value, meanings);
    if (top_level_.rules == support::Rules::textbook)
      emphasis_.apart.insert(body);
    return apply(constant({Primitive::fix}), tree_.add(Function{self, body}));
  }
  if (top_level_.is_strict() && !source_.is_value(group))
    meanings.delayed = group;
  return tree_.add(Let{copy(group, meanings), copy_variable(name.binder, meanings)});
}

/// A `let` for each pair that has yet to be taken apart. `subject` is for the next of them.
TermId TermBuilder::read(const Matching& matching, TermId subject) {
  Meanings meanings{matching.environment};
  Lets lets;
  for (const auto& [pattern, thunk] : llvm::reverse(matching.pending)) {
    if (const BinderId binder = source_.sole_binder(pattern); binder.valid())
      meanings.matched[binder] = thunk;
    else
      lets.push_back({copy(pattern, meanings), lets.empty() ? subject : read(thunk)});
  }
  return nest(lets, support::match(
                        matching.then, [&](TermId body) { return copy(body, meanings); },
                        [&](BinderId binder) { return copy_variable(binder, meanings); }));
}

TermId TermBuilder::plug(const Frame& frame, TermId hole) {
  return support::match(
      frame,
      [&](const Callee& it) {
        // By value `f (Y f)`, read again, would evaluate its argument for ever.
        return it.is_fixpoint && top_level_.unfolds_at_once()
                   ? apply(constant({Primitive::fix}), hole)
                   : apply(hole, read(it.argument));
      },
      [&](const PrimitiveArgument& it) { return apply(copy_constant(it.constant), hole); },
      [&](const ConstantArgument& it) { return apply(read(it.constant), hole); },
      [&](const CondTest& it) {
        const TermId with_zero = apply(apply(constant({Primitive::cond}), hole), read(it.zero));
        return apply(with_zero, read(it.positive), /*is_written_cond=*/true);
      },
      [&](const FirstOperand& it) { return copy(it.code, hole); },
      [&](const SecondOperand& it) {
        return tree_.add(Binary{it.op, tree_.add_number(it.left), hole});
      },
      [&](const FirstComponent& it) { return tree_.add(Pair{hole, read(it.second)}); },
      [&](const SecondComponent& it) { return tree_.add(Pair{read(it.first), hole}); },
      [&](const BoundValue& it) { return plug_binder(it.code, hole); },
      [&](const Subject& it) { return read(*it.matching, hole); },
      [&](const ThunkValue& it) { return share(it.thunk, {}, [&] { return hole; }); },
      [&](const ClauseValue& it) { return plug_clause(it, hole); },
      [&](const ResultSoFar& it) { return plug_recursor(it, hole); },
      [&](PrintedValue) { return hole; });
}

TermId TermBuilder::plug_binder(const Code& binder, TermId hole) {
  const auto* let = source_.as<Let>(binder.term);
  if (let == nullptr)
    return apply(copy(binder), hole);
  const Binding& binding = source_.bindings[let->binding];
  // A recursive function is as good as evaluated, so its `let rec` stays as it is written.
  if (binding.recursive && source_.is_value(let->binding))
    return copy(binder);
  Meanings meanings{binder.environment};
  const PatternId pattern = copy(binding.clauses.front().pattern, meanings);
  return nest({{pattern, hole}}, copy(let->body, meanings));
}

/// A plain `let` for each clause that has yet to be evaluated.
TermId TermBuilder::plug_clause(const ClauseValue& frame, TermId hole) {
  const Let& let = *source_.as<Let>(frame.code.term);
  Meanings meanings{frame.code.environment};
  Lets lets;
  for (const Clause& clause :
       llvm::drop_begin(source_.bindings[let.binding].clauses, frame.index)) {
    TermId value = hole;
    if (!lets.empty())
      value = clause.is_projection ? copy(clause.value, meanings)
                                   : copy(Code{clause.value, frame.group});
    lets.push_back({copy(clause.pattern, meanings), value});
  }
  return nest(lets, copy(let.body, meanings));
}

/// With k of n turns done: rec (n - k) { z => hole | s p with y => let p = p + k in … }.
TermId TermBuilder::plug_recursor(const ResultSoFar& frame, TermId hole) {
  const auto& [code, count] = frame.recursion;
  if (frame.done == count)
    return hole;
  const Recursor& written = *source_.as<Recursor>(code.term);
  Meanings meanings{code.environment};
  Recursor rest{tree_.add_number(count - frame.done), hole, copy(written.predecessor, meanings),
                copy(written.result, meanings), copy(written.positive, meanings)};
  const std::string name = source_.binders[source_.sole_binder(written.predecessor)].name;
  if (frame.done > 0 && name != "_") {
    const BinderId turn = new_binder(name);
    const TermId shifted =
        tree_.add(Binary{Operator::add, tree_.add(Variable{turn}), tree_.add_number(frame.done)});
    rest.positive = nest({{rest.predecessor, shifted}}, rest.positive);
    rest.predecessor = tree_.add_pattern(turn);
  }
  return tree_.add(rest);
}

TermId TermBuilder::nest(const Lets& lets, TermId body) {
  for (const Clause& clause : llvm::reverse(lets))
    body = tree_.add(Let{tree_.add_binding({.clauses = {clause}}), body});
  return body;
}

Phrase TermBuilder::finish(TermId term, std::size_t room, TermId marked) {
  term = nest(shared_, term);
  avoid_capture(tree_, term);
  if (marked.valid())
    emphasis_.marked = tree_.without_annotations(marked);
  return print(tree_, term, room, emphasis_);
}

Phrase excerpt(const TopLevel& top_level, const Computation& computation, std::size_t room) {
  // A substituted variable counts as a few nodes, and none of them takes a byte.
  constexpr std::size_t nodes_per_byte = 4;
  TermBuilder builder(top_level, std::min(room, SIZE_MAX / nodes_per_byte) * nodes_per_byte);
  return builder.finish(builder.read(computation), room);
}

support::ShownTerm unload(const TopLevel& top_level, const State& state, std::size_t outermost) {
  const auto build = [&](TermBuilder& builder) {
    TermId redex = builder.read(state.head);
    if (state.resumed != nullptr && outermost < state.depth())
      redex = builder.plug(*state.resumed, redex);
    TermId whole = redex;
    for (std::size_t index = state.stack.size(); index > outermost; --index)
      whole = builder.plug(state.stack[index - 1], whole);
    return std::pair(whole, redex);
  };
  TermBuilder counter(top_level, nullptr);
  if (top_level.strategy == support::Strategy::need)
    build(counter);
  TermBuilder builder(top_level, &counter.census());
  const auto [whole, redex] = build(builder);
  Phrase phrase = builder.finish(whole, SIZE_MAX, redex);
  return {std::move(phrase.text), phrase.mark};
}

} // namespace pcfc::pcf
