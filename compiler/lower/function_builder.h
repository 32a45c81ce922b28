// The register code of one function, closure or thunk.
#pragma once

#include "lower/code.h"
#include "lower/program_builder.h"
#include "support/scoped_map.h"

#include <vector>

namespace pcfc::lower {

/// Each expression is wanted in one of three ways: `delay` gives it lazily, `evaluate` gives its
/// value, and `finish` sends its value to where the enclosing expression's goes.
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
  using Place = plain::ValueFlow::Place;

  FunctionBuilder(ProgramBuilder& program, plain::Label label, Heat heat);

  /// In one register, or a pair as its two components, or both.
  struct Value {
    RegisterId whole;
    RegisterId first;
    RegisterId second;
    bool is_evaluated = true;

    /// A tail call leaves no value behind.
    [[nodiscard]] bool exists() const { return whole.valid() || first.valid(); }
  };

  /// Where a value goes: out of the function, or to a block that has yet to start.
  struct Exit {
    /// An index into `labels_`.
    std::optional<std::size_t> label;
    ClassId type;
    /// A pair goes as one object, and not as its two components.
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
  void bind(plain::LocalId local, Value value);
  Value look_up(plain::LocalId local);
  /// The local in one register. A pair that is held as its components is made now.
  RegisterId boxed(plain::LocalId local);
  RegisterId box(Value value, ClassId type);
  Value unbox(Value value, ClassId type);
  Value force(Value value, ClassId type);
  /// Adds the registers in which a call or a jump delivers a value of `type`.
  Value receive(ClassId type, Registers& registers);
  void leave(Value value, const Exit& exit);
  Value call(Operation operation, Registers operands, ClassId result, const Exit* exit);
  RegisterId make_closure(plain::ClosureSite site, Registers fields);
  RegisterId make_thunk(const Expr* expr);

  // Expressions (expressions.cpp)
  Value delay(const Expr* expr);
  [[nodiscard]] bool costs_less_than_thunk(const Expr* expr) const;
  /// Whether it is evaluated already, or is a little arithmetic on numbers that are.
  [[nodiscard]] bool is_at_hand(const Expr* expr) const;
  /// The value to give to `place`, which may be strict.
  Value prepare(const Expr* expr, Place place, bool is_strict);
  [[nodiscard]] bool is_evaluated_at_once(const plain::Let& let) const;
  Value evaluate_if_room(const Expr* expr);
  RegisterId pass(const Expr* expr, Place place, bool is_strict);
  Value make_pair(const Expr* expr, bool may_evaluate);
  Value compute_arithmetic(const Expr* expr);
  Value evaluate(const Expr* expr);
  /// For an expression that neither binds nor branches. With an exit, it may end in a tail call.
  Value compute(const Expr* expr, const Exit* exit);
  Value compute_call(const Expr* expr, const Exit* exit);
  Value compute_apply(const plain::Apply& apply, const Exit* exit);
  Value force_local(plain::LocalId local);
  /// Does the `let`s, splits and seqs that `expr` starts with, and gives what is under them.
  const Expr* bind_prefix(const Expr* expr);
  void finish(const Expr* expr, const Exit& exit);
  void finish_in_block(std::size_t label, const Expr* expr, const Exit& exit);

  ProgramBuilder& program_;
  const plain::Program& source_;
  const plain::Flow& flow_;
  const plain::Strictness& strictness_;
  /// The function that this code comes from.
  plain::FunctionId owner_;
  /// This is the code for when the stack is deep.
  bool lacks_room_ = false;
  /// For a thunk, the code that makes it, and the locals that it takes from there.
  FunctionBuilder* enclosing_ = nullptr;
  std::vector<plain::LocalId> captured_;
  Registers captured_registers_;

  Function function_;
  support::Span span_;
  /// Blocks are numbered as they start. Until `complete`, jumps name labels.
  std::vector<BlockId> labels_;
  support::ScopedMap<plain::LocalId, Value> values_;
  llvm::DenseMap<plain::LocalId, std::size_t> joins_;
};

} // namespace pcfc::lower
