// Register code: functions of basic blocks over registers, in static single assignment form.
//
// Closures, thunks and reference counts are explicit. Where Table 6 of "Linear Recursion" puts a
// closed term in for a variable, this code puts a value in a register, and the table's frames
// become the return points of calls.
#pragma once

#include "lrec/format.h"
#include "lrec/type.h"
#include "plain/expr.h"
#include "plain/flow.h"
#include "support/id.h"
#include "support/natural.h"
#include "support/span.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/SmallVector.h>

#include "plain/cost.h"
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
  word,   ///< A number that is known to be small. It has no count.
  number, ///< Small or not.
  object, ///< A closure or a pair.
};

/// Each is assigned once.
struct Register {
  std::string name;
  Content content = Content::number;
  bool may_be_thunk = true;
  /// Otherwise a thunk comes here only if a formula has failed, or the stack is deep.
  bool is_often_thunk = true;
  /// Something else keeps it alive until the function returns, so it holds no count of its own.
  bool is_borrowed = false;

  [[nodiscard]] bool holds_count() const { return content != Content::word && !is_borrowed; }
};

// An instruction takes the references in its operands, unless it says otherwise.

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
/// The fields of the closure or thunk whose code this is.
struct Enter {
  ShapeId shape;
};
struct MakePair {};
struct Unpair {};
/// Evaluates a thunk, once, and gives any other value as it is.
struct Force {};
struct Arithmetic {
  Operator op;
};
/// A formula of the operands that uses each of them once, and has no choice in it.
struct Compute {
  FormulaId formula;
};
/// 0 while the stack is shallow.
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
/// Raises a count.
struct Copy {};
/// Lowers a count.
struct Erase {};

struct Return {};
/// The operands go to the target's parameters.
struct Jump {
  BlockId target;
};
/// Only looks at its operand. Its targets have no other predecessor.
struct Branch {
  BlockId zero;
  BlockId positive;
};
struct Diverge {};

using Operation = std::variant<Constant, Static, Allocate, Enter, MakePair, Unpair, Force,
                               Arithmetic, Compute, HasRoom, LazyNumber, Put, Call, CallClosure,
                               Copy, Erase, Return, Jump, Branch, Diverge>;

/// Where the word version of a function may hand over to the general one: see words.h.
struct Handover {
  /// These must be small for the word version to go on after the instruction. With none, it is the
  /// instruction that may overflow, and the general version does it again.
  Registers checked;
  Registers live;
};

struct Instruction {
  Operation operation;
  Registers results;
  Registers operands;
  support::Span span;
  /// The class of the pair that is made, split, returned or received, if one is. A function other
  /// than a thunk's returns a pair as its two components.
  ClassId pair;
  /// A call or a force that ends the function, and takes no stack.
  bool is_tail = false;
  std::optional<Handover> handover;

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

/// How often a function may run.
enum class Heat : std::uint8_t { once, unknown, in_loop };

struct Function {
  std::string name;
  support::Span span;
  Registers parameters;
  bool returns_pair = false;
  /// The code of a closure or a thunk. It gets the object first, and starts with Enter.
  bool is_entry = false;
  Heat heat = Heat::unknown;
  bool has_word_version = false;
  support::IdVector<RegisterId, Register> registers;
  /// The first is the start. Jumps only go forward: a loop is a tail call.
  support::IdVector<BlockId, Block> blocks;
};

/// A little arithmetic on a thunk's fields, or on an instruction's operands. Its value is that of
/// its last step.
struct Formula {
  struct Field {
    std::uint32_t index;
  };
  /// Operands are the indices of earlier steps.
  struct Apply {
    Operator op;
    std::uint32_t left;
    std::uint32_t right;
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

/// What the closures or thunks that one place makes have in common.
struct Shape {
  ShapeKind kind = ShapeKind::thunk;
  std::uint32_t fields = 0;
  /// `code` takes the caller's reference to the object, and `borrowing_code` leaves it with the
  /// caller. A closure lacks either if no call needs it.
  FunctionId code;
  FunctionId borrowing_code;
  /// Where the fields are small and this does not overflow, Allocate gives its value and no thunk.
  FormulaId formula;
  /// The thunk is made only when the stack is deep.
  bool is_last_resort = false;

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
  /// The closures that a call of each class can reach.
  llvm::DenseMap<ClassId, llvm::SmallVector<ShapeId, 2>> closures;
  /// Whether Copy and Erase have been put in: see counts.h.
  bool has_counts = false;
  lrec::Types types;
  std::vector<Result> results;
};

} // namespace pcfc::lower
