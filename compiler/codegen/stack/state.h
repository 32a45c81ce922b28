// The stack machine's configuration, while one of its routines is written as LLVM IR.
//
// A closed term is one word: a numeral, or an object whose shape names the term's routine and whose
// fields are the term's environment. A frame is an environment with a routine's address on top.
// Every routine ends in a tail call that passes the five registers of a Configuration.
//
// Under call by need, a term that may be copied first becomes a *cell*, as in the reference engine.
// A cell is the same object with a thunk's tag. Entering a cell pushes an UPDATE frame, which
// stores the term's value in the cell.
#pragma once

#include "codegen/debug_info.h"
#include "codegen/heap_code.h"
#include "stack/code.h"

namespace pcfc::codegen {

/// How the registers `first` and `second` hold a value on its way to a frame.
enum class Form : std::uint8_t {
  whole,     ///< A numeral or an abstraction, in `first`.
  successor, ///< S first
  pair,      ///< <first, second>
};

struct Configuration {
  llvm::Value* top;
  llvm::Value* steps;
  /// A term's routine receives the term itself in `first`.
  llvm::Value* first;
  llvm::Value* second;
  llvm::Value* form;
};

constexpr std::size_t configuration_registers = 5;
constexpr Layout successor_layout{runtime::successor_shape, words_for(2), runtime::object_tag};

/// What all the routines of a program share.
struct StackUnit {
  Unit& unit;
  const stack::Program& program;
  DebugInfo* debug;
  /// Optimised routines allocate and count in line, which is quicker to run and slower to compile.
  bool is_optimised;
  support::IdVector<stack::RoutineId, llvm::Function*> routines = {};
  /// The routine that evaluates an unknown term, by dispatching on the term's tag and shape.
  llvm::Function* enter = nullptr;

  [[nodiscard]] Layout layout_of(stack::RoutineId id) const;
  /// Whether one static object serves for every closure of the routine.
  [[nodiscard]] bool is_static(stack::RoutineId id) const;
};

class StackState {
public:
  /// An argument frame has this mark in place of a routine's address.
  static constexpr std::uint64_t argument_mark = 0;

  StackState(const StackUnit& shared, llvm::Function* function);

  void count(std::uint64_t transitions);
  void push(llvm::Value* word);
  void push_frame(llvm::Value* routine, llvm::ArrayRef<llvm::Value*> environment);
  llvm::Value* peek();
  llvm::Value* pop();
  /// Pops the running routine's own frame, and gives the frame's environment.
  Values pop_frame(std::size_t size);

  /// `jump`, `give` and `pass_on` each end the routine. `give` returns a value to the top frame.
  void jump(llvm::Value* routine, llvm::Value* term);
  void give(Form form, llvm::Value* first, llvm::Value* second = nullptr);
  /// Returns the value that this routine received to the top frame.
  void pass_on();
  /// `leave` must end the routine. Later code is for a false `condition`, and sees `now` unchanged.
  void leave_if(llvm::Value* condition, Odds odds, llvm::function_ref<void()> leave);

  llvm::Value* has_form(Form form);
  /// Under call by need, makes `term` a cell, unless it is already a cell or needs no evaluation.
  llvm::Value* share(llvm::Value* term);

  Builder builder;
  HeapCode heap;
  Configuration now;

private:
  void jump(llvm::Value* routine, const Configuration& next);

  const StackUnit& shared_;
  Unit& unit_;
};

/// Defined in instructions.cpp.
void emit_routine(const StackUnit& shared, stack::RoutineId id);

} // namespace pcfc::codegen
