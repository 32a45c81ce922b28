// The invariants of the stack machine's code, for --verify-each.
#include "stack/stack.h"

#include "support/failure.h"
#include "support/match.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <set>

namespace pcfc::stack {
namespace {

template <typename... Kinds>
bool is_any(const Instruction& instruction) {
  return (std::holds_alternative<Kinds>(instruction.operation) || ...);
}

class RoutineVerifier {
public:
  RoutineVerifier(const Program& program, RoutineId id)
      : program_(program), id_(id), routine_(program.routines[id]) {}

  void run() {
    check_shape();
    for (const VariableId variable : routine_.environment)
      bind({variable});
    for (const Instruction& instruction : routine_.instructions)
      check(instruction.operation);
    require_all_used();
  }

private:
  void require(bool holds, std::string_view problem) const {
    if (!holds)
      support::bug(
          fmt::format("invalid stack code in `{}#{}`: {}", routine_.name, id_.index, problem));
  }

  void check_shape() const {
    const std::vector<Instruction>& code = routine_.instructions;
    require(!code.empty(), "it is empty");
    for (const Instruction& instruction : code) {
      const bool is_first = &instruction == &code.front();
      require(is_any<Enter, Pair, Successor, Stop, Write>(instruction) ==
                  (&instruction == &code.back()),
              "control leaves a routine at its last instruction, and nowhere else");
      require(is_any<Abs>(instruction) == (is_first && routine_.role == Role::abstraction),
              "an abstraction, and no other routine, starts with `abs`");
      require(is_any<Pair1, Pair2, Zero, Count>(instruction) ==
                  (is_first && routine_.role == Role::frame),
              "a frame, and no other routine, starts by taking a value apart");
    }
  }

  void check(const Operation& operation) {
    support::match(
        operation, [&](const App& app) { use(app.argument); },
        [&](const support::OneOf<Let, Rec, Put> auto& rule) { close(rule.frame, true); },
        [&](const Abs& abs) { bind({abs.parameter}); },
        [&](const Pair1& pair) { bind({pair.first, pair.second}); },
        [&](const Pair2& pair) {
          bind({pair.first, pair.second});
          close(pair.frame, true);
        },
        [&](const Zero& zero) {
          check_early_exit([&] {
            llvm::for_each(zero.erased, [&](VariableId variable) { use(variable); });
            use(zero.base);
          });
        },
        [&](const Succ& succ) {
          bind({succ.predecessor});
          for (const VariableId variable : succ.copied) {
            require(unused_.contains(variable), "a variable is copied after its use");
            unused_.insert(variable);
          }
          use(succ.argument);
        },
        [&](const Count& count) { check_early_exit([&] { use(count.count); }); },
        [&](const Write& write) { use(write.count); }, [&](const Enter& enter) { use(enter.term); },
        [&](const Pair& pair) {
          use(pair.first);
          use(pair.second);
        },
        [&](const Successor& successor) { use(successor.rest); }, [](Stop) {});
  }

  /// Checks a path that leaves the routine. The other path goes on with the same variables.
  void check_early_exit(llvm::function_ref<void()> path) {
    std::multiset<VariableId> before = unused_;
    path();
    require_all_used();
    unused_ = std::move(before);
  }

  void bind(std::initializer_list<VariableId> variables) {
    for (const VariableId variable : variables) {
      require(!unused_.contains(variable), "a variable is bound twice");
      unused_.insert(variable);
    }
  }

  void use(const Term& term) {
    if (const auto* const closure = std::get_if<Closure>(&term))
      return close(*closure, false);
    if (const auto* const variable = std::get_if<VariableId>(&term)) {
      const auto found = unused_.find(*variable);
      require(found != unused_.end(), "a variable is unbound, or is used twice");
      unused_.erase(found);
    }
  }

  void close(const Closure& closure, bool is_frame) {
    const Routine& routine = program_.routines[closure.routine];
    require((routine.role == Role::frame) == is_frame, "a frame and a term are mixed up");
    require(closure.terms.size() == routine.environment.size(),
            "a closure does not fit its routine's environment");
    for (const Term& term : closure.terms)
      use(term);
  }

  void require_all_used() const { require(unused_.empty(), "a variable is never used"); }

  const Program& program_;
  RoutineId id_;
  const Routine& routine_;
  /// Each variable in scope, as often as it is still to be used.
  std::multiset<VariableId> unused_;
};

} // namespace

void verify(const Program& program) {
  for (const RoutineId id : program.routines.ids())
    RoutineVerifier(program, id).run();
}

} // namespace pcfc::stack
