// The LLVM IR of each instruction of the stack machine.
#include "codegen/stack/state.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::codegen {
namespace {

class RoutineEmitter {
public:
  RoutineEmitter(const StackUnit& shared, stack::RoutineId id)
      : shared_(shared), unit_(shared.unit), id_(id), routine_(shared.program.routines[id]),
        state_(shared, shared.routines[id]), builder_(state_.builder), heap_(state_.heap) {}

  void run() {
    if (shared_.debug != nullptr)
      shared_.debug->describe(shared_.routines[id_], routine_.name,
                              routine_.instructions.front().span);
    for (const stack::Instruction& instruction : routine_.instructions) {
      if (shared_.debug != nullptr)
        builder_.SetCurrentDebugLocation(
            shared_.debug->locate(shared_.routines[id_], instruction.span));
      if (&instruction == &routine_.instructions.front())
        start();
      std::visit([&](const auto& operation) { emit(operation); }, instruction.operation);
    }
  }

private:
  /// Loads the routine's environment from its frame, or from its term's object.
  void start() {
    llvm::Value* const self = state_.now.first;
    // If the top frame is not an argument, the abstraction is a value to return to that frame.
    if (routine_.role == stack::Role::abstraction)
      state_.leave_if(builder_.CreateICmpNE(state_.peek(), unit_.word(StackState::argument_mark)),
                      Odds::unlikely, [&] { state_.give(Form::whole, self); });
    const std::size_t size = routine_.environment.size();
    Layout layout = shared_.layout_of(id_);
    Values terms;
    if (routine_.role == stack::Role::frame) {
      terms = state_.pop_frame(size);
    } else if (shared_.program.is_by_need && routine_.role != stack::Role::abstraction) {
      layout.tag = runtime::thunk_tag;
      terms = heap_.start(builder_.CreateOr(self, layout.tag), layout, size);
    } else {
      terms = heap_.open(self, layout, llvm::SmallVector<Tags>(size, tags()));
    }
    for (const auto [variable, term] : llvm::zip(routine_.environment, terms))
      variables_[variable] = term;
  }

  void emit(const stack::App& app) {
    state_.count(1);
    state_.push_frame(unit_.word(StackState::argument_mark), make(app.argument));
  }

  void emit(const stack::Abs& abs) {
    state_.count(1);
    variables_[abs.parameter] = state_.share(state_.pop_frame(1).front());
  }

  void emit(const stack::Let& let) { count_and_push(let.frame); }

  void emit(const stack::Pair1& pair) {
    state_.count(1);
    variables_[pair.first] = state_.share(state_.now.first);
    variables_[pair.second] = state_.share(state_.now.second);
  }

  void emit(const stack::Rec& rec) {
    state_.count(1);
    Values terms = make(rec.frame.terms);
    for (llvm::Value*& term : terms)
      term = state_.share(term);
    state_.push_frame(shared_.routines[rec.frame.routine], terms);
  }

  void emit(const stack::Pair2& pair) {
    variables_[pair.first] = state_.now.first;
    variables_[pair.second] = state_.now.second;
    count_and_push(pair.frame);
  }

  void emit(const stack::Zero& zero) {
    llvm::Value* const is_zero =
        builder_.CreateAnd(state_.has_form(Form::whole), builder_.CreateIsNull(state_.now.first));
    state_.leave_if(is_zero, Odds::even, [&] {
      state_.count(1);
      for (const stack::VariableId variable : zero.erased)
        heap_.erase(variables_.lookup(variable), tags());
      emit(stack::Enter{zero.base});
    });
  }

  void emit(const stack::Succ& succ) {
    llvm::Value* const number = state_.now.first;
    llvm::Value* const one = unit_.word(2);
    // The numeral n stands for S applied n times to 0, so its predecessor is the numeral n - 1.
    const auto lower_numeral = [&] {
      return heap_.value_if(
          heap_.has_bits(number, runtime::object_tag), Odds::unlikely,
          [&] { return call_runtime("pcf_sub", {number, one}); }, builder_.CreateSub(number, one));
    };
    variables_[succ.predecessor] =
        heap_.value_if(state_.has_form(Form::whole), Odds::even, lower_numeral, number);
    for (const stack::VariableId variable : succ.copied)
      heap_.copy(variables_.lookup(variable), tags());
    emit(stack::App{succ.argument});
  }

  void emit(const stack::Put& put) { count_and_push(put.frame); }

  void emit(const stack::Count& count) {
    state_.leave_if(state_.has_form(Form::successor), Odds::even, [&] {
      state_.count(2);
      state_.push_frame(shared_.routines[id_],
                        builder_.CreateAdd(variables_.lookup(count.count), unit_.word(2)));
      state_.jump(shared_.enter, state_.now.first);
    });
  }

  void emit(const stack::Write& write) {
    state_.count(1);
    llvm::Value* const total =
        call_runtime("pcf_add", {state_.now.first, variables_.lookup(write.count)});
    state_.give(Form::whole,
                call_runtime("pcf_put",
                             {unit_.format(shared_.program.source.formats[write.format]), total}));
  }

  void emit(const stack::Enter& enter) {
    const auto* const closure = std::get_if<stack::Closure>(&enter.term);
    const bool is_known =
        closure != nullptr && shared_.layout_of(closure->routine).tag == runtime::object_tag;
    state_.jump(is_known ? shared_.routines[closure->routine] : shared_.enter, make(enter.term));
  }

  void emit(const stack::Pair& pair) {
    llvm::Value* const first = make(pair.first);
    state_.give(Form::pair, first, make(pair.second));
  }

  void emit(const stack::Successor& successor) {
    state_.give(Form::successor, make(successor.rest));
  }

  void emit(stack::Stop /*stop*/) {
    unit_.report_loop(builder_, routine_.instructions.back().span);
  }

  void count_and_push(const stack::Closure& frame) {
    state_.count(1);
    state_.push_frame(shared_.routines[frame.routine], make(frame.terms));
  }

  llvm::Value* make(const stack::Term& term) {
    return support::match(
        term, [&](stack::VariableId variable) { return variables_.lookup(variable); },
        [&](lrec::NumeralId id) -> llvm::Value* {
          const support::Natural& value = shared_.program.source.numerals[id];
          return value <= runtime::largest_small
                     ? unit_.word(2 * value.get_ui())
                     : copy(unit_.big_number(value), runtime::object_tag);
        },
        [&](const stack::Closure& closure) {
          const Layout layout = shared_.layout_of(closure.routine);
          return shared_.is_static(closure.routine) ? copy(unit_.static_object(layout), layout.tag)
                                                    : heap_.allocate(layout, make(closure.terms));
        });
  }

  Values make(const std::vector<stack::Term>& terms) {
    Values values;
    for (const stack::Term& term : terms)
      values.push_back(make(term));
    return values;
  }

  llvm::Value* copy(llvm::Value* object, std::uint64_t tag) {
    heap_.copy(object, {.may_be_small = false, .may_be_thunk = tag == runtime::thunk_tag});
    return object;
  }

  llvm::Value* call_runtime(llvm::StringRef name, llvm::ArrayRef<llvm::Value*> arguments) {
    return unit_.call_runtime(builder_, name, builder_.getInt64Ty(), arguments);
  }

  [[nodiscard]] Tags tags() const {
    return {.may_be_thunk = shared_.program.is_by_need, .is_often_object = true};
  }

  const StackUnit& shared_;
  Unit& unit_;
  stack::RoutineId id_;
  const stack::Routine& routine_;
  StackState state_;
  Builder& builder_;
  HeapCode& heap_;
  llvm::DenseMap<stack::VariableId, llvm::Value*> variables_;
};

} // namespace

void emit_routine(const StackUnit& shared, stack::RoutineId id) {
  RoutineEmitter(shared, id).run();
}

} // namespace pcfc::codegen
