// The stack machine's configuration, while one of its routines is written as LLVM IR.
//
// A closed term is one word: a numeral, or an object whose shape names its routine and whose fields
// are its environment. A frame is its environment and, on top, the address of its routine. Every
// routine ends in a jump, and hands on the five registers of a Configuration.
//
// By need, a term that may be copied is first made a *cell*, as the engine does. That is the same
// object under a thunk's tag. Entering a cell pushes an UPDATE frame, which leaves the value in it.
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
  /// The routine of a term gets that term here.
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
  /// Whether to allocate and count in line, which is quicker to run and slower to compile.
  bool in_line;
  support::IdVector<stack::RoutineId, llvm::Function*> routines = {};
  /// Goes on with any term.
  llvm::Function* enter = nullptr;

  [[nodiscard]] Layout layout_of(stack::RoutineId id) const;
  /// Whether one object serves for all its uses.
  [[nodiscard]] bool is_static(stack::RoutineId id) const;
};

class StackState {
public:
  /// In place of a routine's address, it marks a frame that is an argument.
  static constexpr std::uint64_t argument_mark = 0;

  StackState(const StackUnit& shared, llvm::Function* function);

  void count(std::uint64_t transitions);
  void push(llvm::Value* word);
  void push_frame(llvm::Value* routine, llvm::ArrayRef<llvm::Value*> environment);
  llvm::Value* peek();
  llvm::Value* pop();
  /// Takes off the frame whose routine this is, and gives its environment.
  Values pop_frame(std::size_t size);

  /// Each of these ends the routine.
  void jump(llvm::Value* routine, llvm::Value* term);
  void give(Form form, llvm::Value* first, llvm::Value* second = nullptr);
  /// Gives the next frame the value that this one got.
  void pass_on();
  /// `leave` must end it. What follows is for when the condition fails.
  void leave_if(llvm::Value* condition, Odds odds, llvm::function_ref<void()> leave);

  llvm::Value* has_form(Form form);
  /// By need, a cell for the term, unless it is one already or has no work in it.
  llvm::Value* share(llvm::Value* term);

  Builder builder;
  HeapCode heap;
  Configuration now;

private:
  void jump(llvm::Value* routine, const Configuration& next);

  const StackUnit& shared_;
  Unit& unit_;
};

/// Defined in stack_instructions.cpp.
void emit_routine(const StackUnit& shared, stack::RoutineId id);

} // namespace pcfc::codegen
