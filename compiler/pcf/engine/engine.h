// Table 9 of "Linear Recursion", and rules 9.3 of "Practical Foundations for Programming
// Languages". A premise that must be evaluated first leaves a frame on an explicit stack, so a deep
// run takes no native stack.
#pragma once

#include "pcf/engine/state.h"

#include <iosfwd>
#include <string_view>
#include <vector>

namespace pcfc::pcf {

class Watcher {
public:
  virtual ~Watcher() = default;
  /// Sees the state before each transition, and the final one. It lasts until the transition ends.
  virtual void before(const State& state) = 0;
  /// The transition is a step by `rule`. The state has not changed yet.
  virtual void step(std::string_view /*rule*/) {}
  /// Whether thunks are to be updated. If not, a step changes nothing but its redex.
  [[nodiscard]] virtual bool allows_sharing() const { return true; }
};

/// Whether the components of a pair are evaluated too.
enum class Extent : bool { head, whole };

class Engine {
public:
  /// `print` writes to `out`. `rules` are for a Watcher.
  Engine(const TypedProgram& program, support::Strategy strategy, support::Stepper& stepper,
         std::ostream& out, support::Rules rules = support::Rules::paper);

  /// Brings a top-level definition into scope. It waits until it is needed, or is run.
  void define(BindingId id);
  /// Evaluates a top-level definition now, as strict evaluation does.
  void run(BindingId definition, Watcher* watcher = nullptr);
  /// Evaluates `head` applied to `arguments`.
  Value run(Computation head, const std::vector<Value>& arguments, Extent extent,
            Watcher* watcher = nullptr);

  [[nodiscard]] const TopLevel& top_level() const { return top_level_; }

private:
  void find_owners(TermId term, BinderId owner);
  void enter(BinderId definition);

  Computation start(const Computation& computation);
  Computation evaluate(const Code& code);
  Computation evaluate_apply(Apply apply, const Environment& environment);
  Computation evaluate_clause(ClauseValue frame);
  Computation count_up(const ResultSoFar& frame, const Value& result);
  Computation evaluate_let(Let let, const Code& code);
  Computation recur(const Recursion& recursion);
  Computation look_up(BinderId binder, const Environment& environment);

  Computation resume(Frame& frame, const Value& value);
  Computation call(const Value& function, const Callee& frame);
  Computation call_constant(const Partial& function, const ThunkRef& argument);
  Computation primitive(TermId constant, const Value& argument);
  Computation after_first_operand(const Code& code, const Value& value);
  Computation pass(const Code& binder, const ThunkRef& argument);
  Computation substitute(const Code& binder, const ThunkRef& argument);
  Computation match(Matching matching);

  Computation first(Computation premise, Frame frame);
  [[nodiscard]] bool is_strict() const { return top_level_.is_strict(); }
  [[nodiscard]] Value operate(Operator op, const support::Integer& left,
                              const support::Integer& right) const;
  ThunkRef delay(const Code& code);
  ThunkRef suspend(Computation computation);
  /// Counts a use of `rule`, whose redex is `form` with `parts` for its braces.
  template <typename... Parts>
  void step(std::string_view rule, std::string_view form, const Parts&... parts);

  const TypedProgram& program_;
  const Program& syntax_;
  support::Stepper& stepper_;
  std::ostream& out_;
  Heap heap_;
  Watcher* watcher_ = nullptr;
  TopLevel top_level_;
  /// The value of each name that a `let rec` defines.
  support::IdVector<BinderId, TermId> clauses_;
  /// The innermost named function or top-level definition around each term, if there is one.
  support::IdVector<TermId, BinderId> owners_;
  std::deque<Frame> stack_;
};

} // namespace pcfc::pcf
