#include "pcf/engine/engine.h"

#include "pcf/engine/arithmetic.h"
#include "pcf/engine/unload.h"
#include "support/failure.h"
#include "support/match.h"

#include <fmt/format.h>

#include <optional>
#include <ostream>

namespace pcfc::pcf {

using support::Natural;
using support::Strategy;

Engine::Engine(const TypedProgram& program, Strategy strategy, support::Stepper& stepper,
               std::ostream& out, support::Rules rules)
    : program_(program), syntax_(program.syntax), stepper_(stepper), out_(out),
      top_level_(program, strategy, rules), clauses_(syntax_.binders.size()),
      owners_(syntax_.terms.size()) {
  for (const Binding& binding : syntax_.bindings)
    if (binding.recursive)
      for (const Clause& clause : binding.clauses)
        clauses_[syntax_.sole_binder(clause.pattern)] = clause.value;
  for (const Item& item : syntax_.items)
    if (const auto* result = std::get_if<Result>(&item.node))
      find_owners(result->term, {});
}

void Engine::find_owners(TermId term, BinderId owner) {
  owners_[term] = owner;
  const auto* let = syntax_.as<Let>(term);
  if (let == nullptr) {
    for (const TermId child : syntax_.children(term))
      find_owners(child, owner);
    return;
  }
  for (const Clause& clause : syntax_.bindings[let->binding].clauses) {
    const BinderId name = syntax_.sole_binder(clause.pattern);
    find_owners(clause.value, name.valid() && syntax_.is_value(clause.value) ? name : owner);
  }
  find_owners(let->body, owner);
}

void Engine::enter(BinderId definition) {
  if (definition.valid())
    stepper_.enter(syntax_.binders[definition].span);
}

template <typename... Parts>
void Engine::step(std::string_view rule, std::string_view form, const Parts&... parts) {
  if (watcher_ != nullptr)
    watcher_->step(rule);
  stepper_.step(rule, [&](unsigned columns) {
    const Precedence place = form == "{}" ? Precedence::open : Precedence::atom;
    return fmt::format(fmt::runtime(form), excerpt(top_level_, parts, columns).at(place)...);
  });
}

void Engine::define(BindingId id) {
  const Binding& binding = syntax_.bindings[id];
  const Environment group = heap_.make<Scope>(id, nullptr);
  for (const Clause& clause : binding.clauses) {
    const ThunkRef value = suspend(Code{clause.value, nullptr});
    const std::vector<BinderId> binders = syntax_.binders_of(clause.pattern);
    find_owners(clause.value, binders.front());
    for (const BinderId binder : binders) {
      top_level_.names[syntax_.binders[binder].name] = binder;
      if (!syntax_.sole_binder(clause.pattern).valid())
        top_level_.thunks[binder] = suspend(Selection{binder, clause.pattern, value});
      else if (binding.recursive && !(is_strict() && clause.is_projection))
        top_level_.thunks[binder] = suspend(Unrolling{binder, group});
      else
        top_level_.thunks[binder] = value;
    }
  }
}

void Engine::run(BindingId definition, Watcher* watcher) {
  for (const Clause& clause : syntax_.bindings[definition].clauses)
    for (const BinderId binder : syntax_.binders_of(clause.pattern))
      run(top_level_.thunks[binder], {}, Extent::head, watcher);
}

Value Engine::run(Computation head, const std::vector<Value>& arguments, Extent extent,
                  Watcher* watcher) {
  watcher_ = watcher;
  stack_.clear();
  stepper_.enter({});
  for (const Value& argument : arguments)
    stack_.emplace_front(Callee{suspend(argument)});
  if (extent == Extent::whole)
    stack_.emplace_front(PrintedValue{});
  while (true) {
    const auto* const value = std::get_if<Value>(&head);
    std::optional<Frame> resumed;
    if (value != nullptr && !stack_.empty()) {
      resumed.emplace(std::move(stack_.back()));
      stack_.pop_back();
    }
    const State state{head, resumed ? &*resumed : nullptr, stack_};
    if (watcher_ != nullptr)
      watcher_->before(state);
    if (value != nullptr && !resumed)
      return *value;
    head = resumed ? resume(*resumed, *value) : start(head);
  }
}

Computation Engine::start(const Computation& computation) {
  return support::match(
      computation, [](const Value& value) -> Computation { return value; },
      [&](const Code& code) { return evaluate(code); },
      [&](const Fixpoint& fixpoint) {
        step("fix", "{}", fixpoint);
        // Sharing would keep every unfolding alive, and a loop would fill the memory.
        const ThunkRef again = heap_.make<Thunk>(fixpoint, /*shared=*/false);
        return first(fixpoint.function, Callee{again, /*is_fixpoint=*/true});
      },
      [&](const Recursion& recursion) { return recur(recursion); },
      [&](const Unrolling& name) -> Computation {
        enter(name.binder);
        step("fix", "{}", name);
        return Code{clauses_[name.binder], name.group};
      },
      [&](const Selection& name) {
        return match({{{name.pattern, name.subject}}, nullptr, name.binder});
      },
      [&](const ThunkRef& thunk) {
        const bool updates = thunk->is_shared && !std::holds_alternative<Value>(thunk->state) &&
                             (watcher_ == nullptr || watcher_->allows_sharing());
        return updates ? first(thunk->state, ThunkValue{thunk}) : thunk->state;
      });
}

Computation Engine::evaluate(const Code& code) {
  stepper_.note_evaluation(syntax_.terms[code.term].span);
  const auto part = [&](TermId term) { return Code{term, code.environment}; };
  return support::match(
      syntax_.terms[code.term].node,
      [](Unresolved) -> Computation { support::bug("a name was left unresolved"); },
      [&](Variable variable) { return look_up(variable.binder, code.environment); },
      [&](Number number) -> Computation { return Value(syntax_.numerals[number.value]); },
      [&](Constant constant) -> Computation {
        if (constant.primitive == Primitive::bottom)
          throw support::NoValue(syntax_.terms[code.term].span);
        if (constant.primitive == Primitive::yes || constant.primitive == Primitive::no)
          return Value(constant.primitive == Primitive::yes);
        return Value(Partial{code.term});
      },
      [&](Function) -> Computation { return Value(Closure{code.term, code.environment}); },
      [&](Apply apply) { return evaluate_apply(apply, code.environment); },
      [&](Pair pair) -> Computation {
        if (is_strict())
          return first(part(pair.first), FirstOperand{code});
        return Value(Components{delay(part(pair.first)), delay(part(pair.second))});
      },
      [&](Binary binary) { return first(part(binary.left), FirstOperand{code}); },
      [&](If conditional) { return first(part(conditional.test), FirstOperand{code}); },
      [&](Recursor recursor) { return first(part(recursor.count), FirstOperand{code}); },
      [&](Let let) { return evaluate_let(let, code); },
      [&](Annotated annotated) -> Computation { return part(annotated.term); });
}

/// Under strict evaluation, only `cond` written with its three arguments leaves a branch alone.
Computation Engine::evaluate_apply(Apply apply, const Environment& environment) {
  const auto part = [&](TermId term) { return Code{term, environment}; };
  const auto function_of = [&](const Apply* call) {
    return call != nullptr ? syntax_.as<Apply>(syntax_.without_annotations(call->function))
                           : nullptr;
  };
  const Apply* const with_zero = is_strict() ? function_of(&apply) : nullptr;
  if (const Apply* const with_test = function_of(with_zero))
    if (const auto* head = syntax_.as<Constant>(syntax_.without_annotations(with_test->function));
        head != nullptr && head->primitive == Primitive::cond)
      return first(part(with_test->argument),
                   CondTest{delay(part(with_zero->argument)), delay(part(apply.argument))});
  return first(part(apply.function), Callee{delay(part(apply.argument))});
}

/// The clauses see one another as recursive names, but the parts of a tuple pattern take its value.
Computation Engine::evaluate_clause(ClauseValue frame) {
  const Let& let = *syntax_.as<Let>(frame.code.term);
  const std::vector<Clause>& clauses = syntax_.bindings[let.binding].clauses;
  if (frame.index == clauses.size())
    return Code{let.body, frame.code.environment};
  const Clause& clause = clauses[frame.index];
  const Code value{clause.value, clause.is_projection ? frame.code.environment : frame.group};
  return first(value, std::move(frame));
}

Computation Engine::evaluate_let(Let let, const Code& code) {
  const Binding& binding = syntax_.bindings[let.binding];
  if (!binding.recursive)
    return pass(code, delay({binding.clauses.front().value, code.environment}));
  const Environment group = heap_.make<Scope>(let.binding, code.environment);
  const auto name_of = [&](const Clause& clause) { return syntax_.sole_binder(clause.pattern); };
  if (binding.clauses.size() == 1)
    return pass(code, suspend(Unrolling{name_of(binding.clauses.front()), group}));

  step("let", "{}", code);
  if (is_strict())
    return evaluate_clause({code, group, 0});
  Environment environment = code.environment;
  for (const Clause& clause : binding.clauses)
    environment =
        heap_.make<Scope>(name_of(clause), suspend(Unrolling{name_of(clause), group}), environment);
  return Code{let.body, environment};
}

/// Rules 9.3f and 9.3g. The result for the predecessor is passed unevaluated, even by value.
Computation Engine::recur(const Recursion& recursion) {
  const Recursor& node = *syntax_.as<Recursor>(recursion.code.term);
  const bool recursive = node.result.valid();
  Environment environment = recursion.code.environment;
  const bool counts_up = is_strict() && recursive && syntax_.binders[node.result].name != "_";
  if (counts_up && recursion.count > 0)
    return first(Recursion{recursion.code, 0}, ResultSoFar{recursion, 0});
  if (recursive ? recursion.count <= 0 : recursion.count == 0) {
    step(recursive ? "rec-z" : "ifz-z", "{}", recursion);
    return Code{node.zero, environment};
  }
  if (recursive)
    enter(owners_[recursion.code.term]);
  step(recursive ? "rec-s" : "ifz-s", "{}", recursion);
  const Natural less = recursion.count - 1;
  environment =
      heap_.make<Scope>(syntax_.sole_binder(node.predecessor), suspend(Value(less)), environment);
  if (recursive)
    environment =
        heap_.make<Scope>(node.result, suspend(Recursion{recursion.code, less}), environment);
  return Code{node.positive, environment};
}

/// Strict evaluation finds the recursor's results from 0 upwards.
Computation Engine::count_up(const ResultSoFar& frame, const Value& result) {
  if (frame.done == frame.recursion.count)
    return result;
  const Code code = frame.recursion.code;
  const Recursor& node = *syntax_.as<Recursor>(code.term);
  Environment environment = heap_.make<Scope>(syntax_.sole_binder(node.predecessor),
                                              suspend(Value(frame.done)), code.environment);
  environment = heap_.make<Scope>(node.result, suspend(result), environment);
  const Natural next = frame.done + 1;
  enter(owners_[code.term]);
  step("rec-s", "{}", Recursion{code, next});
  return first(Code{node.positive, environment}, ResultSoFar{frame.recursion, next});
}

Computation Engine::look_up(BinderId binder, const Environment& environment) {
  const Environment& scope = find_scope(syntax_, environment, binder);
  if (!scope)
    return top_level_.thunks[binder];
  if (scope->thunk)
    return scope->thunk;
  return Unrolling{binder, scope};
}

Computation Engine::resume(Frame& frame, const Value& value) {
  return support::match(
      frame, [&](const Callee& callee) { return call(value, callee); },
      [&](const PrimitiveArgument& waiting) { return primitive(waiting.constant, value); },
      [&](const CondTest& cond) -> Computation {
        const bool is_zero = std::get<Natural>(value) == 0;
        step(is_zero ? "cond-z" : "cond-s", "cond {} {} {}", value, cond.zero, cond.positive);
        return is_zero ? cond.zero : cond.positive;
      },
      [&](const FirstOperand& waiting) { return after_first_operand(waiting.code, value); },
      [&](const SecondOperand& waiting) -> Computation {
        const auto& right = std::get<Natural>(value);
        if (watcher_ != nullptr)
          watcher_->step("op");
        stepper_.step("op", [&](unsigned /*columns*/) {
          // A minus sign is looser than `^`.
          const bool is_bracketed = waiting.left < 0 && waiting.op == Operator::power;
          return fmt::format(fmt::runtime(is_bracketed ? "({}) {} {}" : "{} {} {}"),
                             waiting.left.get_str(), spelling_of(waiting.op), right.get_str());
        });
        return operate(waiting.op, waiting.left, right);
      },
      [&](const BoundValue& waiting) { return substitute(waiting.code, suspend(value)); },
      [&](const Subject& waiting) {
        auto& pending = waiting.matching->pending;
        const auto pattern = std::get<PairPattern>(syntax_.patterns[pending.back().first].node);
        const auto& pair = std::get<Components>(value);
        step("match", "{}", value);
        pending.back() = {pattern.second, pair.second};
        pending.emplace_back(pattern.first, pair.first);
        return match(std::move(*waiting.matching));
      },
      [&](const ConstantArgument& waiting) {
        return call_constant(std::get<Partial>(waiting.constant), suspend(value));
      },
      [&](const SecondComponent& waiting) -> Computation {
        return Value(Components{waiting.first, suspend(value)});
      },
      [&](ClauseValue& waiting) {
        const Binding& binding = syntax_.bindings[syntax_.as<Let>(waiting.code.term)->binding];
        const BinderId name = syntax_.sole_binder(binding.clauses[waiting.index++].pattern);
        waiting.code.environment =
            heap_.make<Scope>(name, suspend(value), waiting.code.environment);
        return evaluate_clause(std::move(waiting));
      },
      [&](const ResultSoFar& waiting) { return count_up(waiting, value); },
      [&](PrintedValue) -> Computation {
        const auto* pair = std::get_if<Components>(&value);
        if (pair == nullptr)
          return value;
        return first(first(pair->first, FirstComponent{pair->second}), PrintedValue{});
      },
      [&](const FirstComponent& waiting) {
        return first(first(waiting.second, SecondComponent{suspend(value)}), PrintedValue{});
      },
      [&](const ThunkValue& waiting) { return waiting.thunk->state = value; });
}

Computation Engine::call(const Value& function, const Callee& frame) {
  if (const auto* closure = std::get_if<Closure>(&function)) {
    const Code code{closure->term, closure->environment};
    // A recursion is the likeliest cause of a long run, so its helpers do not take its place.
    if (frame.is_fixpoint || !stepper_.definition())
      enter(owners_[code.term]);
    return frame.is_fixpoint ? substitute(code, frame.argument) : pass(code, frame.argument);
  }
  if (is_strict() && !frame.is_fixpoint)
    return first(frame.argument, ConstantArgument{function});
  return call_constant(std::get<Partial>(function), frame.argument);
}

Computation Engine::call_constant(const Partial& function, const ThunkRef& argument) {
  const auto& [constant, test, zero] = function;
  switch (syntax_.as<Constant>(constant)->primitive) {
  case Primitive::fix: enter(owners_[constant]); return Fixpoint{argument};
  case Primitive::cond:
    if (zero)
      return first(test, CondTest{zero, argument});
    return Value(test ? Partial{constant, test, argument} : Partial{constant, argument});
  default: return first(argument, PrimitiveArgument{constant});
  }
}

Computation Engine::primitive(TermId constant, const Value& argument) {
  const Primitive primitive = syntax_.as<Constant>(constant)->primitive;
  step(spelling_of(primitive), "{} {}", Value(Partial{constant}), argument);
  switch (primitive) {
  case Primitive::succ: return operate(Operator::add, std::get<Natural>(argument), 1);
  case Primitive::pred: return operate(Operator::subtract, std::get<Natural>(argument), 1);
  case Primitive::iszero: {
    const bool is_zero = std::get<Natural>(argument) == 0;
    const TypeId result = program_.types[program_.term_types[constant]].right;
    return program_.types[result].kind == TypeKind::boolean ? Value(is_zero)
                                                            : Value(Natural(is_zero ? 0 : 1));
  }
  case Primitive::fst: return std::get<Components>(argument).first;
  case Primitive::snd: return std::get<Components>(argument).second;
  case Primitive::negate: return Value(!std::get<bool>(argument));
  case Primitive::print: {
    const NameId text = syntax_.as<Constant>(constant)->text;
    out_ << (text.valid() ? syntax_.names[text] : "") + std::get<Natural>(argument).get_str() + '\n'
         << std::flush;
    return argument;
  }
  default: support::bug("a constant that is not strict was given a value");
  }
}

Computation Engine::after_first_operand(const Code& code, const Value& value) {
  const auto part = [&](TermId term) { return Code{term, code.environment}; };
  if (const auto* conditional = syntax_.as<If>(code.term)) {
    const Code consequent = part(conditional->consequent);
    const Code alternative = part(conditional->alternative);
    if (conditional->on_number) {
      const bool is_zero = std::get<Natural>(value) == 0;
      step(is_zero ? "ifz-z" : "ifz-s", "ifz {} then {} else {}", value, consequent, alternative);
      return is_zero ? consequent : alternative;
    }
    step("if", "if {} then {} else {}", value, consequent, alternative);
    return std::get<bool>(value) ? consequent : alternative;
  }
  if (const auto* pair = syntax_.as<Pair>(code.term))
    return first(part(pair->second), SecondComponent{suspend(value)});
  const auto* binary = syntax_.as<Binary>(code.term);
  if (binary == nullptr)
    return Recursion{code, std::get<Natural>(value)};
  if (const auto* left = std::get_if<Natural>(&value))
    return first(part(binary->right), SecondOperand{binary->op, *left});
  const bool is_or = binary->op == Operator::disjunction;
  step(is_or ? "or" : "and", is_or ? "{} || {}" : "{} && {}", value, part(binary->right));
  return std::get<bool>(value) == is_or ? Computation(value) : part(binary->right);
}

/// Gives a Function its argument, or a Let its value. Only here do name and value differ.
Computation Engine::pass(const Code& binder, const ThunkRef& argument) {
  return top_level_.is_eager() ? first(argument, BoundValue{binder}) : substitute(binder, argument);
}

Computation Engine::substitute(const Code& binder, const ThunkRef& argument) {
  if (const auto* function = syntax_.as<Function>(binder.term)) {
    step("beta", "{} {}", binder, argument);
    return match({{{function->parameter, argument}}, binder.environment, function->body});
  }
  const Let& let = *syntax_.as<Let>(binder.term);
  step("let", "{}", binder);
  const PatternId pattern = syntax_.bindings[let.binding].clauses.front().pattern;
  return match({{{pattern, argument}}, binder.environment, let.body});
}

Computation Engine::match(Matching matching) {
  while (!matching.pending.empty()) {
    const auto [pattern, subject] = matching.pending.back();
    const auto& node = syntax_.patterns[pattern].node;
    if (const auto* binder = std::get_if<BinderId>(&node)) {
      matching.environment = heap_.make<Scope>(*binder, subject, matching.environment);
      matching.pending.pop_back();
    } else if (const auto* annotated = std::get_if<AnnotatedPattern>(&node)) {
      matching.pending.back().first = annotated->pattern;
    } else {
      return first(subject, Subject{std::make_unique<Matching>(std::move(matching))});
    }
  }
  if (const auto* body = std::get_if<TermId>(&matching.then))
    return Code{*body, matching.environment};
  return look_up(std::get<BinderId>(matching.then), matching.environment);
}

/// Evaluates `premise`, and gives its value to `frame`.
Computation Engine::first(Computation premise, Frame frame) {
  check_stack(stack_.size());
  stack_.push_back(std::move(frame));
  return premise;
}

Value Engine::operate(Operator op, const support::Integer& left,
                      const support::Integer& right) const {
  Value value = calculate(op, left, right, syntax_.has_integers, stepper_.most_bits());
  if (const support::Stepper::Bounds* const bounds = stepper_.bounds())
    check_bounds(*bounds, op, right, value);
  return value;
}

/// A variable is passed on as it is, so that no chain of variables grows.
ThunkRef Engine::delay(const Code& code) {
  if (const auto* variable = syntax_.as<Variable>(code.term))
    if (const Environment& scope = find_scope(syntax_, code.environment, variable->binder);
        scope && scope->thunk)
      return scope->thunk;
  return suspend(code);
}

/// Only here do name and need differ.
ThunkRef Engine::suspend(Computation computation) {
  return heap_.make<Thunk>(std::move(computation), top_level_.strategy != Strategy::name);
}

} // namespace pcfc::pcf
