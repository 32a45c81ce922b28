// The big-step rules of Table 5.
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

void note(support::Stepper* stepper, std::string_view rule, const Term& term) {
  stepper->step(rule, [&](unsigned columns) { return show(term, columns); });
}

/// The last premise of each rule has the conclusion's value, so the loop goes on with it.
Derivation rules(Term term, support::Strategy strategy, support::Stepper* stepper) {
  while (!is_value(term)) {
    if (term->form == Form::apply) {
      note(stepper, "App", term);
      const Term function = co_yield term->parts[0];
      Term argument = term->parts[1];
      if (strategy == support::Strategy::value)
        argument = co_yield argument;
      term = substitute(function->parts[0], function->binders[0], argument);
    } else if (term->form == Form::let) {
      note(stepper, "Let", term);
      const Term pair = co_yield term->parts[0];
      term = apply(apply(curried_body(term), pair->parts[0]), pair->parts[1]);
    } else if (term->form == Form::put) {
      note(stepper, "Put", term);
      const Term head = co_yield term->parts[0];
      term = next_put(term, head);
    } else {
      const Term pair = co_yield term->parts[0];
      const Term count = co_yield pair->parts[0];
      note(stepper, is_zero(count) ? "Rec1" : "Rec2", term);
      term = is_zero(count)
                 ? term->parts[1]
                 : apply(term->parts[2], next_recursor(term, predecessor(count), pair->parts[1]));
    }
  }
  note(stepper, "Val", term);
  co_return term;
}

} // namespace

Term derive(Term term, support::Strategy strategy, support::Stepper& stepper) {
  std::vector<Derivation> waiting;
  waiting.push_back(rules(term, strategy, &stepper));
  while (!waiting.empty()) {
    term = waiting.back().resume(term);
    if (waiting.back().is_done())
      waiting.pop_back();
    else
      waiting.push_back(rules(term, strategy, &stepper));
    check_stack(waiting.size());
  }
  return term;
}

} // namespace pcfc::semantics
