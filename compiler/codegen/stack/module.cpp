// The module of the stack back end, with the routines that every program has: those that enter an
// unknown term or a stored value, that update a cell, and that stop the machine.
#include "codegen/build_module.h"
#include "codegen/describe.h"
#include "codegen/stack/state.h"
#include "stack/stack.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::codegen {
namespace {

using runtime::object_tag;
using runtime::thunk_tag;

/// Optimising a routine takes LLVM a few milliseconds, so only this many, the hottest, are
/// optimised.
constexpr std::size_t most_optimised = 100;

class StackModule {
public:
  StackModule(Unit& unit, const stack::Program& program, const Options& options, DebugInfo* debug)
      : unit_(unit), program_(program), shared_{unit, program, debug, options.level > 0},
        steps_(unit.add_variable("steps", unit.word(0))) {
    const auto hottest = stack::hottest_routines(program, most_optimised);
    for (const stack::RoutineId id : program.routines.ids()) {
      shared_.routines.add(unit.add_function("pcf." + program.routines[id].name));
      if (!hottest.contains(id)) {
        shared_.routines[id]->addFnAttr(llvm::Attribute::OptimizeNone);
        shared_.routines[id]->addFnAttr(llvm::Attribute::NoInline);
      }
    }
    shared_.enter = unit.add_function("enter");
    define_enter();
    for (const stack::RoutineId id : program.routines.ids())
      emit_routine(shared_, id);

    llvm::Function* const stop = define("STOP", [&](StackState& state) {
      state.builder.CreateStore(state.now.steps, steps_);
      state.builder.CreateRet(stored(state));
    });
    define_main(
        unit, describe(), options,
        [&](Builder& builder, std::size_t result, const Values& arguments) {
          return make_result(builder, program.results[result], arguments);
        },
        [&](Builder& builder, llvm::Value* term) { return run(builder, term, stop); });
  }

private:
  llvm::Function* define(llvm::StringRef name, llvm::function_ref<void(StackState&)> write) {
    llvm::Function* const function = unit_.add_function(name);
    StackState state(shared_, function);
    write(state);
    return function;
  }

  void define_enter() {
    StackState state(shared_, shared_.enter);
    Builder& builder = state.builder;
    HeapCode& heap = state.heap;
    llvm::Value* const term = state.now.first;
    state.leave_if(builder.CreateNot(heap.has_bits(term, object_tag)), Odds::even,
                   [&] { state.give(Form::whole, term); });
    if (program_.is_by_need)
      state.leave_if(heap.has_bits(term, thunk_tag - object_tag), Odds::even,
                     [&] { enter_cell(state, term); });
    state.jump(heap.code_of(heap.header(term, object_tag), false), term);
  }

  // (fetch)   ([V], S) => (V, S)
  // (force)   ([t], S) => (t, UPDATE([t]) : S)
  void enter_cell(StackState& state, llvm::Value* cell) {
    HeapCode& heap = state.heap;
    state.count(1);
    llvm::Value* const header = heap.header(cell, thunk_tag);
    state.leave_if(heap.has_bits(header, runtime::evaluated_bit), Odds::even, [&] {
      llvm::Value* const value =
          unit_.load(state.builder, heap.address(cell, thunk_tag, 1), Memory::field);
      heap.copy(value, {.may_be_thunk = false, .is_often_object = true});
      heap.erase(cell, {.may_be_small = false});
      state.jump(shared_.enter, value);
    });
    // The term's routine frees an unshared cell, so the UPDATE frame then holds 0, not the cell.
    llvm::Value* const kept =
        state.builder.CreateSelect(heap.is_unique(header), unit_.word(0), cell);
    state.push_frame(heap.code_of(header, true), kept);
    state.jump(heap.code_of(header, false), cell);
  }

  // (update)  (V, UPDATE([t]) : S) => (V, S)      and the cell now holds V
  // A cell that held a value from the start was only fetched, and takes no second transition.
  llvm::Function* define_update(std::uint64_t transitions) {
    return define("UPDATE", [&](StackState& state) {
      HeapCode& heap = state.heap;
      state.count(transitions);
      llvm::Value* const cell = state.pop_frame(1).front();
      state.now.first = state.share(state.now.first);
      state.now.second = state.share(state.now.second);
      state.leave_if(state.builder.CreateIsNull(cell), Odds::even, [&] { state.pass_on(); });
      for (llvm::Value* const part : {state.now.first, state.now.second})
        heap.copy(part, {.is_often_object = true});
      unit_.store(state.builder, stored(state), heap.address(cell, thunk_tag, 1), Memory::field);
      unit_.store(state.builder,
                  state.builder.CreateOr(heap.header(cell, thunk_tag), runtime::evaluated_bit),
                  heap.address(cell, thunk_tag, 0), Memory::header);
      heap.erase(cell, {.may_be_small = false});
      state.pass_on();
    });
  }

  /// Packs the value in `state.now` into one word, which a cell can hold and the runtime can print.
  llvm::Value* stored(StackState& state) {
    HeapCode& heap = state.heap;
    const Configuration now = state.now;
    const auto make_object = [&] {
      return heap.value_if(
          state.has_form(Form::pair), Odds::even,
          [&] { return heap.allocate(pair_layout, {now.first, now.second}); },
          [&] { return heap.allocate(successor_layout, {now.first, unit_.word(0)}); });
    };
    return heap.value_if(state.builder.CreateNot(state.has_form(Form::whole)), Odds::even,
                         make_object, now.first);
  }

  llvm::Function* define_stored(Form form, Layout layout) {
    return define("stored", [&](StackState& state) {
      const Values parts = state.heap.open(state.now.first, layout, {{}, {}});
      state.give(form, parts[0], parts[1]);
    });
  }

  Description describe() {
    Description description{.types = program_.source.types, .steps = steps_};
    description.shapes[runtime::big_shape].code =
        define("numeral", [](StackState& state) { state.give(Form::whole, state.now.first); });
    description.shapes[runtime::pair_shape].code = define_stored(Form::pair, pair_layout);
    description.shapes[runtime::successor_shape].code =
        define_stored(Form::successor, successor_layout);

    llvm::Function* const after_redex = program_.is_by_need ? define_update(1) : nullptr;
    llvm::Function* const after_value = program_.is_by_need ? define_update(0) : nullptr;
    for (const stack::RoutineId id : program_.routines.ids()) {
      const stack::Routine& routine = program_.routines[id];
      Description::Shape& shape = description.shapes.emplace_back();
      shape.code = routine.role != stack::Role::frame ? shared_.routines[id] : nullptr;
      shape.fields = routine.environment.size();
      if (routine.role == stack::Role::redex || routine.role == stack::Role::value)
        shape.borrowing_code = routine.role == stack::Role::redex ? after_redex : after_value;
      if (shared_.layout_of(id).tag == thunk_tag)
        description.definitions.push_back(unit_.static_object(shared_.layout_of(id)));
    }
    for (const auto [id, result] : llvm::zip(program_.results, program_.source.results))
      description.results.push_back({result.annotation, program_.routines[id].environment.size()});
    return description;
  }

  llvm::Value* make_result(Builder& builder, stack::RoutineId id, const Values& arguments) {
    HeapCode heap(unit_, builder, /*in_line=*/false);
    if (!shared_.is_static(id))
      return heap.allocate(shared_.layout_of(id), arguments);
    llvm::Value* const object = unit_.static_object(shared_.layout_of(id));
    heap.copy(object, {});
    return object;
  }

  /// Starts the machine on `term`, with an empty stack. The runtime does so for each result, and
  /// again for the term under each S and for each component of a pair.
  llvm::Value* run(Builder& builder, llvm::Value* term, llvm::Function* stop) {
    llvm::Type* const word = builder.getInt64Ty();
    llvm::Value* const top = builder.CreateGEP(
        word, unit_.call_runtime(builder, "pcf_spare_stack", builder.getPtrTy(), {}),
        builder.getInt64(-1));
    unit_.store(builder, builder.CreatePtrToInt(stop, word), top, Memory::frame);
    return unit_.call(builder, shared_.enter,
                      {builder.CreatePtrToInt(top, word), builder.CreateLoad(word, steps_), term});
  }

  Unit& unit_;
  const stack::Program& program_;
  StackUnit shared_;
  llvm::GlobalVariable* steps_;
};

} // namespace

void build_module(const stack::Program& program, llvm::Module& module, const Options& options,
                  DebugInfo* debug) {
  Sizes sizes{.shapes = program.routines.size(), .parameters = configuration_registers};
  for (const stack::Routine& routine : program.routines)
    sizes.buffer = std::max(sizes.buffer, routine.environment.size());
  Unit unit(module, options, sizes);
  StackModule(unit, program, options, debug);
}

} // namespace pcfc::codegen
