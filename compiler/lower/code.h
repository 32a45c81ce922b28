// Register code: functions of basic blocks over registers, in static single assignment form.
//
// Closures, thunks and reference counts are explicit. Where Table 6 of "Linear Recursion"
// substitutes a closed term for a variable, this code puts a value in a register, and the table's
// frames become the return points of calls.
#pragma once

#include "lrec/format.h"
#include "lrec/type.h"
#include "plain/analysis/cost.h"
#include "plain/analysis/flow.h"
#include "plain/expr.h"
#include "support/id.h"
#include "support/natural.h"
#include "support/span.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace pcfc::lower {

using plain::ClassId;
using plain::largest_word;
using plain::LazyOperator;
using plain::Operator;
using RegisterId = support::Id<struct RegisterTag>;
using BlockId = support::Id<struct BlockTag>;
using FunctionId = support::Id<struct FunctionTag>;
using ShapeId = support::Id<struct ShapeTag>;
using FormulaId = support::Id<struct FormulaTag>;
using NumberId = support::Id<struct NumberTag>;
using Registers = llvm::SmallVector<RegisterId, 2>;

enum class Content : std::uint8_t {
  word,   ///< A number known to be small: at most largest_word. It has no reference count.
  number, ///< A number that may be small or big.
  object, ///< A closure or a pair.
};

/// Each register is assigned exactly once.
struct Register {
  std::string name;
  Content content = Content::number;
  bool may_be_thunk = true;
  /// If false, the register holds a thunk only when a Formula has failed or the stack is deep.
  bool is_often_thunk = true;
  /// Another owner keeps the value alive until the function returns, so the register holds no
  /// reference of its own.
  bool is_borrowed = false;

  [[nodiscard]] bool holds_count() const { return content != Content::word && !is_borrowed; }
};

// Unless its comment says otherwise, an instruction *takes* (uses up) a reference to each operand.

struct Constant {
  NumberId value;
};
/// The one object of a shape that has no fields: a closed function, or a definition's thunk.
struct Static {
  ShapeId shape;
};
/// A closure or a thunk, with the operands as its fields.
struct Allocate {
  ShapeId shape;
};
/// Makes a knot: a thunk whose two fields are the operand and the thunk itself.
struct Tie {
  ShapeId shape;
};
/// Loads the fields of the closure or thunk whose code is running.
struct Enter {
  ShapeId shape;
};
struct MakePair {};
struct Unpair {};
/// Evaluates a thunk, or reuses its stored value. Any other operand is given back unchanged.
struct Force {
  /// The operand's position in the running closure, if the value may be stored there in place of
  /// the thunk: see short_circuit.cpp.
  std::optional<std::uint32_t> field = std::nullopt;
};
/// Each borrows a closure, and gives one of its fields, borrowed. ForceField also evaluates the
/// field, and stores the value there in place of the thunk: see short_circuit.cpp.
struct LoadField {
  std::uint32_t position;
};
struct ForceField {
  std::uint32_t position;
};
struct Arithmetic {
  Operator op;
};
/// Evaluates a Formula that uses each operand once and has no Select step.
struct Compute {
  FormulaId formula;
};
/// Gives 0 while the stack is shallow, and 1 once it has grown past `pcf_stack_mark`.
struct HasRoom {};
struct LazyNumber {
  LazyOperator op;
};
/// Writes a text, and gives its operand back.
struct Put {
  lrec::FormatId format;
};

/// Takes no reference for a parameter that is borrowed.
struct Call {
  FunctionId callee;
};
/// The first operand is the closure.
struct CallClosure {
  ClassId type;
  bool borrows_closure = false;
};
/// Increments the operand's reference count.
struct Copy {};
/// Decrements the operand's reference count, and frees the object at zero.
struct Erase {};

struct Return {};
/// The operands go to the target's parameters.
struct Jump {
  BlockId target;
};
/// Tests its operand for zero, and takes no reference. Its targets have no other predecessor.
struct Branch {
  BlockId zero;
  BlockId positive;
};
struct Diverge {};

using Operation = std::variant<Constant, Static, Allocate, Tie, Enter, MakePair, Unpair, Force,
                               LoadField, ForceField, Arithmetic, Compute, HasRoom, LazyNumber, Put,
                               Call, CallClosure, Copy, Erase, Return, Jump, Branch, Diverge>;

/// A deoptimisation point: where a word version may switch to the general version. See words.h.
struct DeoptPoint {
  /// The registers to test after the instruction: the word version continues only if all are small.
  /// If empty, the test is for overflow, and the general version repeats the instruction.
  Registers checked;
  Registers live;
};

struct Instruction {
  Operation operation;
  Registers results;
  Registers operands;
  support::Span span;
  /// The flow class (plain/analysis/flow.h) of the pair that is made, split, returned or received,
  /// if any. Every function but the code of a thunk returns a pair as its components.
  ClassId pair;
  /// A call or a force that ends the function, and takes no stack.
  bool is_tail = false;
  std::optional<DeoptPoint> deopt;

  template <typename Kind>
  [[nodiscard]] const Kind* as() const {
    return std::get_if<Kind>(&operation);
  }
  template <typename Kind>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Kind>(operation);
  }

  [[nodiscard]] bool ends_block() const {
    return is_tail || is<Return>() || is<Diverge>() || !targets().empty();
  }
  /// The blocks that control may go to from here.
  [[nodiscard]] llvm::SmallVector<BlockId, 2> targets() const {
    if (const auto* const branch = as<Branch>())
      return {branch->zero, branch->positive};
    if (const auto* const jump = as<Jump>())
      return {jump->target};
    return {};
  }
  void retarget(llvm::function_ref<BlockId(BlockId)> rename) {
    if (auto* const jump = std::get_if<Jump>(&operation))
      jump->target = rename(jump->target);
    else if (auto* const branch = std::get_if<Branch>(&operation))
      *branch = {rename(branch->zero), rename(branch->positive)};
  }
};

struct Block {
  Registers parameters;
  std::vector<Instruction> instructions;
};

/// A static estimate of how often a function runs.
enum class Heat : std::uint8_t { once, unknown, in_loop };

struct Function {
  std::string name;
  support::Span span;
  Registers parameters;
  /// More than 1 for a pair, which is returned as its components, and theirs: see Knowledge.
  std::size_t results = 1;
  /// True for the code of a closure or a thunk, which gets that object as its first parameter and
  /// starts with Enter.
  bool is_entry = false;
  Heat heat = Heat::unknown;
  bool has_word_version = false;
  support::IdVector<RegisterId, Register> registers;
  /// Block 0 is the entry block. Jumps only go forward: a loop is a tail call.
  support::IdVector<BlockId, Block> blocks;
};

/// Straight-line arithmetic on a thunk's fields, or on an instruction's operands: see formula.h.
/// The last step gives the formula's value.
struct Formula {
  struct Field {
    std::uint32_t index;
  };
  /// Operands are the indices of earlier steps.
  struct Apply {
    Operator op;
    std::uint32_t left;
    std::uint32_t right;
    support::Span span = {};
  };
  struct Select {
    std::uint32_t test;
    std::uint32_t zero;
    std::uint32_t positive;
  };
  using Step = std::variant<Field, Constant, Apply, Select>;

  std::vector<Step> steps;
};

enum class ShapeKind : std::uint8_t { closure, thunk, definition };

/// The layout and code shared by all the closures or thunks from one allocation site.
struct Shape {
  ShapeKind kind = ShapeKind::thunk;
  std::uint32_t fields = 0;
  /// `code` takes the caller's reference to the object, and `borrowing_code` leaves it with the
  /// caller. For a closure, each of the two is invalid if no call needs it.
  FunctionId code;
  FunctionId borrowing_code;
  /// If the fields are small and this formula does not overflow, Allocate gives the formula's value
  /// instead of a thunk.
  FormulaId formula;
  /// The thunk is made only when the stack is deep.
  bool is_for_deep_stack = false;

  [[nodiscard]] bool is_static() const {
    return kind == ShapeKind::definition || (kind == ShapeKind::closure && fields == 0);
  }
};

struct Result {
  /// Takes the command line's arguments, and returns one evaluated value.
  FunctionId entry;
  lrec::TypeId annotation;
};

struct Program {
  support::IdVector<FunctionId, Function> functions;
  support::IdVector<ShapeId, Shape> shapes;
  support::IdVector<NumberId, support::Natural> numbers;
  support::IdVector<FormulaId, Formula> formulas;
  support::IdVector<lrec::FormatId, lrec::Format> formats;
  /// For each flow class (plain/analysis/flow.h), the closures that a CallClosure of that class can
  /// reach.
  llvm::DenseMap<ClassId, llvm::SmallVector<ShapeId, 2>> closures;
  /// Only through a knot can a thunk be forced again while it runs.
  bool has_knots = false;
  /// Whether Copy and Erase have been put in: see counts.cpp.
  bool has_counts = false;
  lrec::Types types;
  std::vector<Result> results;
};

/// Whether a call of a closure on `arguments`, once those are seen to be small, can free no other
/// owner of the closure. Then any such owner can lend the closure, and no value lives longer for
/// that.
///
/// Small numbers reach nothing. Without knots the heap has no cycle, so neither the closure's
/// fields nor the definitions that its code names reach an owner of the closure.
inline bool spares_other_owners(const Program& program, const Function& function,
                                llvm::ArrayRef<RegisterId> arguments) {
  return !program.has_knots && llvm::none_of(arguments, [&](RegisterId id) {
    return function.registers[id].content == Content::object;
  });
}

} // namespace pcfc::lower
