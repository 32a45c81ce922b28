// Pure L_rec to the code of the stack machine.
//
// A routine follows its term down the left side, as the machine would, and pushes a frame at each
// construct on the way. Every other part becomes a routine of its own.
#include "stack/stack.h"

#include "lrec/names.h"
#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SetVector.h>

namespace pcfc::stack {
namespace {

using lrec::TermId;
using support::Span;

/// A routine that is being written.
struct Draft {
  std::vector<Instruction> instructions = {};
  /// The variables that it uses, in order.
  llvm::SmallSetVector<VariableId, 4> used = {};
};

class Compiler {
public:
  explicit Compiler(Program& program)
      : program_(program), source_(program.source), zero_(source_.numerals.add(0)),
        rec_frame_(define_recursor()), identity_(define_identity()) {}

  void run() {
    abstract_lone_puts();
    program_.common_routines = program_.routines.size();
    for (const lrec::Definition& definition : source_.definitions)
      define(definition);
    owner_ = "result";
    for (const lrec::Result& result : source_.results)
      add_result(result, &result == &source_.results.back());
  }

private:
  /// A `put` that is not applied is \n. put n, as it is for the engine.
  void abstract_lone_puts() {
    support::IdVector<TermId, bool> is_applied(source_.terms.size());
    for (const lrec::Term& term : source_.terms)
      if (const auto* const apply = std::get_if<lrec::Apply>(&term.node))
        is_applied[apply->function] = true;
    for (const TermId id : is_applied.ids()) {
      const auto* const constant = source_.as<lrec::Constant>(id);
      if (constant == nullptr || constant->builtin != lrec::Builtin::put || is_applied[id])
        continue;
      const lrec::Term put = source_.terms[id];
      const VariableId operand = source_.variables.add({"n", lrec::Types::number, put.span});
      const TermId body = source_.add(
          lrec::Apply{source_.terms.add(put), source_.add(lrec::Use{operand}, put.span)}, put.span);
      source_.terms[id].node = lrec::Lambda{operand, body};
    }
  }

  /// Appends the instructions that take the machine from `id` to the term that it goes on with.
  void descend(TermId id, Draft& draft) {
    const Span span = source_.terms[id].span;
    const auto emit = [&](Operation operation) {
      draft.instructions.push_back({std::move(operation), span});
    };
    const auto closed = [&](TermId part) { return term(part, draft); };
    support::match(
        source_.terms[id].node,
        [&](lrec::Apply apply) {
          if (const auto* const put = source_.as<lrec::Constant>(apply.function);
              put != nullptr && put->builtin == lrec::Builtin::put) {
            emit(Put{{define_put(put->format, span), {zero_}}});
            return descend(apply.argument, draft);
          }
          emit(App{closed(apply.argument)});
          descend(apply.function, draft);
        },
        [&](lrec::LetPair let) {
          emit(Let{close(routine("LET", Role::frame, {{Pair1{let.first, let.second}, span}},
                                 let.body, {let.first, let.second}),
                         draft)});
          descend(let.subject, draft);
        },
        [&](lrec::Rec rec) {
          emit(Rec{{rec_frame_, {closed(rec.base), closed(rec.step), closed(rec.update)}}});
          descend(rec.counter, draft);
        },
        [&](lrec::Pair pair) { emit(Pair{closed(pair.first), closed(pair.second)}); },
        [&](lrec::Successor successor) { emit(Successor{closed(successor.operand)}); },
        [&](support::OneOf<lrec::Use, lrec::Numeral, lrec::Lambda, lrec::Reference> auto) {
          emit(Enter{closed(id)});
        },
        [&](lrec::Constant constant) {
          support::ensure(constant.builtin == lrec::Builtin::bottom,
                          "no derived constant reaches the stack machine");
          emit(Stop{});
        },
        [](support::OneOf<lrec::Copy, lrec::Erase, lrec::Let, lrec::Branch> auto) {
          support::bug("a derived form reached the stack machine");
        });
  }

  /// A part that is not taken apart now, but is pushed or handed on.
  Term term(TermId id, Draft& draft) {
    if (const auto* const use = source_.as<lrec::Use>(id)) {
      draft.used.insert(use->variable);
      return use->variable;
    }
    if (const auto* const numeral = source_.as<lrec::Numeral>(id))
      return numeral->value;
    return close(routine_of(id), draft);
  }

  RoutineId routine_of(TermId id) {
    if (const auto* const reference = source_.as<lrec::Reference>(id))
      return definitions_[reference->definition];
    const auto* const lambda = source_.as<lrec::Lambda>(id);
    if (lambda != nullptr && source_.as<lrec::Use>(lambda->body) != nullptr)
      return identity_;
    if (lambda != nullptr)
      return routine(owner_, Role::abstraction, {{Abs{lambda->parameter}, source_.terms[id].span}},
                     lambda->body, {lambda->parameter});
    const bool is_value = source_.as<lrec::Pair>(id) != nullptr ||
                          source_.as<lrec::Successor>(id) != nullptr ||
                          source_.as<lrec::Numeral>(id) != nullptr;
    return routine(owner_, is_value ? Role::value : Role::redex, {}, id, {});
  }

  /// `start` binds the variables `bound`, and then comes the code of `body`.
  RoutineId routine(std::string name, Role role, std::vector<Instruction> start, TermId body,
                    llvm::ArrayRef<VariableId> bound) {
    Draft draft{std::move(start)};
    descend(body, draft);
    std::vector<VariableId> free(draft.used.begin(), draft.used.end());
    llvm::erase_if(free, [&](VariableId variable) { return llvm::is_contained(bound, variable); });
    return add(std::move(name), role, std::move(free), std::move(draft.instructions));
  }

  /// The routine, with the variables that are in scope here.
  Closure close(RoutineId id, Draft& draft) const {
    const std::vector<VariableId>& free = program_.routines[id].environment;
    draft.used.insert(free.begin(), free.end());
    return {id, {free.begin(), free.end()}};
  }

  void define(const lrec::Definition& definition) {
    owner_ = definition.name;
    RoutineId id = routine_of(definition.body);
    // By need, another name for a shared term is a cell of its own.
    if (program_.routines[id].is_definition && program_.routines[id].role != Role::abstraction)
      id = routine(owner_, Role::redex, {}, definition.body, {});
    program_.routines[id].is_definition = true;
    definitions_.add(id);
  }

  /// The last result is applied to the command line's arguments, and so pushes the last one first.
  void add_result(const lrec::Result& result, bool is_last) {
    std::vector<VariableId> arguments(
        is_last ? source_.types.scalar_parameters(result.annotation).size() : 0);
    std::vector<Instruction> start;
    for (VariableId& argument : llvm::reverse(arguments)) {
      argument = variable("argument");
      start.push_back({App{argument}, source_.terms[result.term].span});
    }
    const RoutineId id = routine(owner_, Role::redex, std::move(start), result.term, {});
    program_.routines[id].environment = std::move(arguments);
    program_.results.push_back(id);
  }

  /// The frames REC and REC' are the same for every recursor. Gives the first.
  RoutineId define_recursor() {
    const VariableId t1 = variable("t1");
    const VariableId t2 = variable("t2");
    const VariableId u = variable("u");
    const VariableId v = variable("v");
    const VariableId w = variable("w");
    const RoutineId rec = add("REC", Role::frame, {u, v, w}, {});
    const RoutineId rec_prime = add("REC'", Role::frame, {t2, u, v, w}, {});
    // rec (w <t1, t2>) u v w, which has w twice.
    const VariableId update = variable("w'");
    const RoutineId counter = add("counter", Role::value, {t1, t2}, {{Pair{t1, t2}}});
    const RoutineId again =
        add("again", Role::redex, {t1, t2, u, v, w, update},
            {{Rec{{rec, {u, v, w}}}}, {App{Closure{counter, {t1, t2}}}}, {Enter{update}}});
    program_.routines[rec].instructions = {{Pair2{t1, t2, {rec_prime, {t2, u, v, w}}}},
                                           {Enter{t1}}};
    program_.routines[rec_prime].instructions = {
        {Zero{{t2, v, w}, u}},
        {Succ{t1, {v, w}, Closure{again, {t1, t2, u, v, w, w}}}},
        {Enter{v}}};
    return rec;
  }

  /// The encodings are full of \x. x.
  RoutineId define_identity() {
    const VariableId x = variable("x");
    return add("I", Role::abstraction, {}, {{Abs{x}}, {Enter{x}}});
  }

  RoutineId define_put(lrec::FormatId format, Span span) {
    const VariableId k = variable("k");
    return add("PUT", Role::frame, {k}, {{Count{k}, span}, {Write{k, format}, span}});
  }

  RoutineId add(std::string name, Role role, std::vector<VariableId> environment,
                std::vector<Instruction> instructions) {
    return program_.routines.add({.name = std::move(name),
                                  .role = role,
                                  .environment = std::move(environment),
                                  .instructions = std::move(instructions)});
  }

  VariableId variable(const char* name) { return source_.variables.add({name, {}, {}}); }

  Program& program_;
  lrec::Program& source_;
  lrec::NumeralId zero_;
  RoutineId rec_frame_;
  RoutineId identity_;
  support::IdVector<lrec::DefinitionId, RoutineId> definitions_;
  /// The definition or result that is being compiled.
  std::string owner_;
};

} // namespace

Program compile(lrec::Program pure, bool is_by_need) {
  // The names are those that --emit=lrec-pure shows.
  number_variables(pure);
  Program program{std::move(pure), is_by_need};
  Compiler(program).run();
  return program;
}

} // namespace pcfc::stack
