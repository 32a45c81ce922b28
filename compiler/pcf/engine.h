// Table 9 of "Linear Recursion", and rules 9.3 of "Practical Foundations for Programming
// Languages". A premise that must be evaluated first leaves a frame on an explicit stack, so a deep
// run takes no native stack.
#pragma once

#include "pcf/infer.h"
#include "pcf/values.h"
#include "support/stepper.h"

#include <deque>
#include <iosfwd>
#include <memory>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace pcfc::pcf {

class Engine {
public:
  /// `print` writes to `out`.
  Engine(const TypedProgram& program, support::Strategy strategy, support::Stepper& stepper,
         std::ostream& out);

  /// Evaluates a top-level definition now, as strict evaluation does.
  void run(BindingId definition);

  /// Evaluates `head` applied to `arguments`.
  Value run(Computation head, const std::vector<Value>& arguments = {});

private:
  /// Patterns that have yet to be matched, the last first, and what to do then.
  struct Matching {
    std::vector<std::pair<PatternId, ThunkRef>> pending;
    Environment environment;
    std::variant<TermId, BinderId> then;
  };

  // Each frame is named for the value that it waits for.
  struct Callee {
    ThunkRef argument;
    /// The argument is `Y f`, which stays unevaluated even by value.
    bool is_fixpoint = false;
  };
  struct PrimitiveArgument {
    TermId constant;
  };
  struct CondTest {
    ThunkRef zero;
    ThunkRef positive;
  };
  /// Of the If, Binary or Recursor `code`, or of a strict Pair.
  struct FirstOperand {
    Code code;
  };
  struct SecondOperand {
    Operator op;
    support::Natural left;
  };
  /// For a Function or a Let, by value.
  struct BoundValue {
    Code code;
  };
  struct Subject {
    std::unique_ptr<Matching> matching;
  };
  struct ThunkValue {
    ThunkRef thunk;
  };
  // The frames that only strict evaluation needs.
  struct ConstantArgument {
    Value constant;
  };
  struct SecondComponent {
    ThunkRef first;
  };
  /// Of clause `index` of the `let rec … and …` `code`, whose environment has the earlier ones.
  struct ClauseValue {
    Code code;
    Environment group;
    std::size_t index;
  };
  /// The recursor's result for `done`, on its way up to `recursion.count`.
  struct ResultSoFar {
    Recursion recursion;
    support::Natural done;
  };

  using Frame = std::variant<ConstantArgument, SecondComponent, ClauseValue, ResultSoFar, Callee,
                             PrimitiveArgument, CondTest, FirstOperand, SecondOperand, BoundValue,
                             Subject, ThunkValue>;

  void define(BindingId id);
  Computation start(const Computation& computation);
  Computation evaluate(const Code& code);
  Computation evaluate_apply(Apply apply, const Environment& environment);
  Computation evaluate_clause(ClauseValue frame);
  Computation count_up(ResultSoFar frame, const Value& result);
  Computation evaluate_let(Let let, const Code& code);
  Computation recur(const Recursion& recursion);
  Computation look_up(BinderId binder, const Environment& environment);

  Computation resume(Frame frame, const Value& value);
  Computation call(const Value& function, const Callee& frame);
  Computation call_constant(const Partial& function, const ThunkRef& argument);
  Computation primitive(TermId constant, const Value& argument);
  Computation after_first_operand(const Code& code, const Value& value);
  Computation pass(const Code& binder, const ThunkRef& argument);
  Computation substitute(const Code& binder, const ThunkRef& argument);
  Computation match(Matching matching);

  Computation first(Computation premise, Frame frame);
  [[nodiscard]] bool is_strict() const { return strategy_ == support::Strategy::strict; }
  [[nodiscard]] Value operate(Operator op, const support::Integer& left,
                              const support::Integer& right) const;
  ThunkRef delay(const Code& code);
  ThunkRef suspend(Computation computation);
  /// Counts a use of `rule`, whose redex is `form` with `parts` for its braces.
  template <typename... Parts>
  void step(std::string_view rule, std::string_view form, const Parts&... parts);

  const TypedProgram& program_;
  const Program& syntax_;
  support::Strategy strategy_;
  support::Stepper& stepper_;
  std::ostream& out_;
  Heap heap_;
  support::IdVector<BinderId, ThunkRef> top_level_;
  /// The value of each name that a `let rec` defines.
  support::IdVector<BinderId, TermId> clauses_;
  std::deque<Frame> stack_;
};

} // namespace pcfc::pcf
