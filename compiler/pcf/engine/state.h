// The state of the source engine: the top-level definitions, a computation, and the frames that
// wait for its value.
#pragma once

#include "pcf/engine/values.h"
#include "pcf/inference/infer.h"
#include "support/stepper.h"

#include <llvm/ADT/StringMap.h>

#include <deque>
#include <memory>
#include <utility>
#include <variant>
#include <vector>

namespace pcfc::pcf {

struct TopLevel {
  TopLevel(const TypedProgram& typed, support::Strategy order,
           support::Rules shown = support::Rules::paper)
      : program(typed), strategy(order), rules(shown), thunks(typed.syntax.binders.size()) {}

  /// Whether `binder` is a top-level name that no later definition has hidden.
  [[nodiscard]] bool is_visible(BinderId binder) const {
    return names.lookup(program.syntax.binders[binder].name) == binder;
  }
  /// Whether the name, written in a result, means what it does inside its own `let rec`. Strict
  /// evaluation runs a clause once for the results, but again at each use inside.
  [[nodiscard]] bool can_name(const Unrolling& name) const {
    return is_visible(name.binder) && (!is_strict() || program.syntax.is_value(name.group->group));
  }
  [[nodiscard]] bool is_strict() const { return strategy == support::Strategy::strict; }
  [[nodiscard]] bool is_eager() const {
    return is_strict() || strategy == support::Strategy::value;
  }
  /// Whether Y (fun f -> t) is shown to give t[Y (fun f -> t)/f] in one step.
  [[nodiscard]] bool unfolds_at_once() const {
    return is_eager() || rules == support::Rules::textbook;
  }

  const TypedProgram& program;
  support::Strategy strategy;
  support::Rules rules;
  support::IdVector<BinderId, ThunkRef> thunks;
  llvm::StringMap<BinderId> names;
};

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
// The frames that evaluate the components of a result, so that it can be printed.
struct PrintedValue {};
struct FirstComponent {
  ThunkRef second;
};

using Frame = std::variant<ConstantArgument, SecondComponent, ClauseValue, ResultSoFar, Callee,
                           PrimitiveArgument, CondTest, FirstOperand, SecondOperand, BoundValue,
                           Subject, ThunkValue, PrintedValue, FirstComponent>;

/// What a transition of the engine starts from.
struct State {
  const Computation& head;
  /// The frame that has been taken off the stack to receive `head`, if that is a value.
  const Frame* resumed;
  const std::deque<Frame>& stack;

  /// The number of frames around `head`.
  [[nodiscard]] std::size_t depth() const { return stack.size() + (resumed != nullptr ? 1 : 0); }
};

} // namespace pcfc::pcf
