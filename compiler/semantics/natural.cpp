// The big-step rules of Table 5.
#include "semantics/derived.h"
#include "semantics/engines.h"
#include "semantics/show.h"

#include <coroutine>
#include <memory>
#include <utility>
#include <vector>

namespace pcfc::semantics {
namespace {

/// A derivation in progress. In it, `co_yield t` derives the premise t ⇓ V and gives V. The
/// derivations that wait for a premise live on the heap, so their depth costs no native stack.
class Derivation {
public:
  // NOLINTBEGIN(readability-identifier-naming,readability-convert-member-functions-to-static):
  // the language fixes this interface.
  struct promise_type {
    /// The premise that is asked for, then its value, and in the end the conclusion's value.
    Term term;

    struct Premise : std::suspend_always {
      promise_type* promise;
      [[nodiscard]] Term await_resume() const { return std::move(promise->term); }
    };

    Derivation get_return_object() { return Derivation(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    Premise yield_value(const Term& premise) {
      term = premise;
      return {{}, this};
    }
    void return_value(const Term& value) { term = value; }
    [[noreturn]] void unhandled_exception() { throw; }
  };
  // NOLINTEND(readability-identifier-naming,readability-convert-member-functions-to-static)

  /// Runs on, given the value of the last premise, to the next premise or the conclusion.
  Term resume(Term value) {
    promise_->term = std::move(value);
    Handle::from_promise(*promise_).resume();
    return std::move(promise_->term);
  }
  [[nodiscard]] bool is_done() const { return Handle::from_promise(*promise_).done(); }

private:
  using Handle = std::coroutine_handle<promise_type>;
  struct Destroy {
    void operator()(promise_type* promise) const { Handle::from_promise(*promise).destroy(); }
  };

  explicit Derivation(Handle handle) : promise_(&handle.promise()) {}

  std::unique_ptr<promise_type, Destroy> promise_;
};

struct Observers {
  support::Stepper& stepper;
  DerivationWatcher* watcher;

  void goal(std::size_t depth, const Term& term) const {
    if (watcher != nullptr)
      watcher->goal(depth, term);
  }
  void note(std::string_view rule, const Term& term) const {
    if (watcher != nullptr)
      watcher->rule(rule);
    enter(stepper, term);
    stepper.step(rule, [&](unsigned columns) { return show(term, columns); });
  }
};

/// A constant that still lacks arguments is a value that is no λ.
Term last_premise_of_app(const Term& function, const Term& argument) {
  return function->form == Form::lambda
             ? substitute(function->parts[0], function->binders[0], argument)
             : apply(function, argument);
}

/// The recursor's counter has been evaluated to <count, rest>.
Term last_premise_of_rec(const Term& recursor, const Term& count, const Term& rest,
                         const Observers& observers) {
  observers.note(is_zero(count) ? "Rec1" : "Rec2", recursor);
  return is_zero(count)
             ? recursor->parts[1]
             : apply(recursor->parts[2], next_recursor(recursor, predecessor(count), rest));
}

/// The last premise of each rule has the conclusion's value, so the loop goes on with it.
Derivation rules(Term term, support::Strategy strategy, Observers observers, std::size_t depth) {
  for (observers.goal(depth, term); !is_value(term); observers.goal(depth, term)) {
    if (std::optional<DerivedForm> form = DerivedForm::of(term)) {
      observers.note(form->rule(), term);
      for (std::size_t index = 0; index < form->operands.size(); ++index) {
        Term& operand = form->operands[index];
        if (form->demand(index) != Demand::nothing)
          operand = co_yield operand;
        if (form->demand(index) != Demand::numeral)
          continue;
        unsigned long successors = 0;
        for (; operand->form == Form::successor; ++successors)
          operand = co_yield operand->parts[0];
        operand = numeral(operand->value + successors);
      }
      term = form->reduct(observers.stepper.most_bits());
    } else if (term->form == Form::apply) {
      observers.note("App", term);
      const Term function = co_yield term->parts[0];
      Term argument = term->parts[1];
      if (strategy == support::Strategy::value)
        argument = co_yield argument;
      term = last_premise_of_app(function, argument);
    } else if (term->form == Form::let) {
      observers.note("Let", term);
      const Term pair = co_yield term->parts[0];
      term = apply(apply(curried_body(term), pair->parts[0]), pair->parts[1]);
    } else if (term->form == Form::put) {
      observers.note("Put", term);
      const Term head = co_yield term->parts[0];
      term = next_put(term, head);
    } else {
      const Term pair = co_yield term->parts[0];
      const Term count = co_yield pair->parts[0];
      term = last_premise_of_rec(term, count, pair->parts[1], observers);
    }
  }
  observers.note("Val", term);
  co_return term;
}

} // namespace

Term derive(Term term, support::Strategy strategy, support::Stepper& stepper,
            DerivationWatcher* watcher) {
  std::vector<Derivation> waiting;
  const auto start = [&] {
    waiting.push_back(rules(term, strategy, {stepper, watcher}, waiting.size()));
  };
  for (start(); !waiting.empty();) {
    term = waiting.back().resume(term);
    if (waiting.back().is_done()) {
      waiting.pop_back();
      if (watcher != nullptr)
        watcher->value(waiting.size(), term);
    } else {
      start();
    }
    check_stack(waiting.size());
  }
  return term;
}

} // namespace pcfc::semantics
