// The register code of one function, closure or thunk.
#pragma once

#include "lower/code.h"
#include "lower/program_builder.h"
#include "support/scoped_map.h"

#include <vector>

namespace pcfc::lower {

/// An expression is compiled in one of three ways: `delay` gives a value or a thunk, `evaluate`
/// gives a value, and `finish` sends the value to an Exit, by a return or a jump.
class FunctionBuilder {
public:
  FunctionBuilder(ProgramBuilder& program, plain::FunctionId source);
  /// For a thunk that `enclosing` makes.
  FunctionBuilder(FunctionBuilder& enclosing, support::Span span);

  Function build_function(plain::FunctionId source);
  Function build_definition(plain::FunctionId source);
  Function build_result(plain::FunctionId source);
  Function build_closure(ShapeId shape, plain::ClosureSite site);

private:
  using Expr = plain::Expr;
  using Holder = plain::ValueFlow::Holder;

  FunctionBuilder(ProgramBuilder& program, plain::Label label, Heat heat);

  /// A value is held in `whole`. A pair may instead, or also, be unboxed in its two `parts`.
  struct Value {
    RegisterId whole;
    std::vector<Value> parts = {};
    bool is_evaluated = true;

    /// A tail call leaves no value behind.
    [[nodiscard]] bool exists() const { return whole.valid() || !parts.empty(); }
  };

  /// Where a value goes: out of the function, or to a block that has yet to start.
  struct Exit {
    /// An index into `labels_`.
    std::optional<std::size_t> label;
    ClassId type;
    /// If true, a pair goes as one heap object instead of as its components.
    bool is_boxed = false;
  };

  // Emitting (function_builder.cpp)
  RegisterId add_register(ClassId type);
  RegisterId add_register(Content content);
  RegisterId add_parameter(plain::LocalId local, bool is_strict);
  void emit(Instruction instruction);
  RegisterId emit(Operation operation, Content content, Registers operands = {}, ClassId pair = {});
  std::size_t add_label();
  void start_block(std::size_t label, Registers parameters = {});
  Function complete();
  [[nodiscard]] bool is_pair(ClassId type) const { return flow_[type].sort == plain::Sort::pair; }
  [[nodiscard]] Content content_of(ClassId type) const;

  // Values (function_builder.cpp)
  void bind(plain::LocalId local, const Value& value);
  Value look_up(plain::LocalId local);
  /// The local's value in one register. An unboxed pair is allocated now.
  RegisterId boxed(plain::LocalId local);
  RegisterId box(const Value& value, ClassId type);
  Value unbox(Value value, ClassId type);
  Value force(const Value& value, ClassId type);
  /// Adds the registers in which a call or a jump delivers a value of `type`.
  Value receive(ClassId type, Registers& registers);
  /// Adds the registers in which the evaluated pair is delivered.
  void send(Value pair, ClassId type, Registers& registers);
  /// The number of registers in which a value of `type` is delivered.
  [[nodiscard]] std::size_t width_of(ClassId type) const;
  void leave(const Value& value, const Exit& exit);
  Value call(Operation operation, Registers operands, ClassId result, const Exit* exit);
  RegisterId make_closure(plain::ClosureSite site, Registers fields);
  void start_thunk(ShapeId shape);
  RegisterId make_thunk(const Expr* expr);
  RegisterId tie(RegisterId functional, ClassId type);

  // Expressions (expressions.cpp)
  Value delay(const Expr* expr);
  [[nodiscard]] bool has_ready_components(const Expr* expr) const;
  /// Whether `delay` gives a value and no thunk here, as long as the numbers are small.
  [[nodiscard]] bool is_ready(const Expr* expr) const;
  /// Compiles `expr` to be stored in `holder`: lazily, unless `is_strict`.
  Value prepare(const Expr* expr, Holder holder, bool is_strict);
  [[nodiscard]] bool is_evaluated_at_once(const Expr* binder) const;
  Value evaluate_if_room(const Expr* expr);
  RegisterId pass(const Expr* expr, Holder holder, bool is_strict);
  Value make_pair(const Expr* expr, bool may_evaluate);
  Value compute_arithmetic(const Expr* expr);
  Value evaluate(const Expr* expr);
  /// For an expression that neither binds nor branches. Given an `exit`, may emit a tail call.
  Value compute(const Expr* expr, const Exit* exit);
  Value compute_call(const Expr* expr, const Exit* exit);
  Value compute_apply(const plain::Apply& apply, const Exit* exit);
  Value force_local(plain::LocalId local);
  /// Emits the `let`s, splits and seqs that `expr` starts with, and gives the remaining body.
  const Expr* bind_prefix(const Expr* expr);
  void finish(const Expr* expr, const Exit& exit);
  void finish_in_block(std::size_t label, const Expr* expr, const Exit& exit);

  ProgramBuilder& program_;
  const plain::Program& source_;
  const plain::Flow& flow_;
  const plain::Strictness& strictness_;
  /// The function of the plain form that this code comes from.
  plain::FunctionId owner_;
  /// Whether that function makes a recursive call that is not a tail call.
  bool waits_for_recursion_ = false;
  /// True while emitting code that runs only when the stack is deep: see evaluate_if_room.
  bool lacks_room_ = false;
  /// For a thunk: the builder of the code that allocates the thunk, and the captured locals.
  FunctionBuilder* enclosing_ = nullptr;
  std::vector<plain::LocalId> captured_;
  Registers captured_registers_;

  Function function_;
  support::Span span_;
  /// The block of each label. A block gets its id only when it starts, so jumps hold label indices
  /// until `complete` backpatches them.
  std::vector<BlockId> labels_;
  support::ScopedMap<plain::LocalId, Value> values_;
  llvm::DenseMap<plain::LocalId, std::size_t> joins_;
};

} // namespace pcfc::lower
