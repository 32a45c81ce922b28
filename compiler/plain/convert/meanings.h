// The plain code for each constant of L_rec, and for the recursor. read_back.cpp calls these
// builders. Arithmetic requires flat operands, so a number that may be lazy gets a `finish`.
#pragma once

#include "lrec/term.h"
#include "plain/convert/flatness.h"
#include "plain/program.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::plain {

class Meanings {
public:
  Meanings(Program& program, Numbers numbers) : program_(program), numbers_(numbers) {}

  /// A constant of the given type, applied to any number of arguments.
  const Expr* constant(lrec::Constant constant, TypeId type, Exprs arguments, support::Span span);
  /// let !local = value in body
  const Expr* strict_let(LocalId local, const Expr* value, const Expr* body, support::Span span);
  /// rec t u v w
  const Expr* recursor(Exprs arguments, support::Span span);
  const Expr* successor(const Expr* operand, support::Span span);
  /// The t of S t, or 0 for 0.
  const Expr* peel(const Expr* operand, support::Span span);

private:
  /// Gives a function's body from the function itself and its parameters.
  using Body = llvm::function_ref<const Expr*(FunctionId, Exprs)>;

  const Expr* saturated(lrec::Constant constant, TypeId type, Exprs arguments);
  const Expr* counted_loop(Builtin builtin, Exprs arguments);
  const Expr* minimiser(Exprs arguments);
  const Expr* fixpoint(TypeId type, const Expr* functional);
  const Expr* projection(const Expr* pair, bool is_first);
  const Expr* consume(TypeId type, const Expr* value);
  const Expr* make_value(TypeId type);

  const Expr* finish(const Expr* operand);
  const Expr* arithmetic(Operator op, const Expr* left, const Expr* right);
  /// let x = value in body(x)
  const Expr* share(const Expr* value, llvm::function_ref<const Expr*(const Expr*)> body);
  const Expr* split(const Expr* pair,
                    llvm::function_ref<const Expr*(const Expr*, const Expr*)> body);
  FunctionId define(llvm::StringRef name, llvm::ArrayRef<const char*> parameters, Body body);
  const Expr* make(Node node) { return program_.make(node, span_); }
  LocalId local(const char* name) { return program_.add_local({name, span_}); }

  Program& program_;
  Numbers numbers_;
  /// The source position of the construct that is being read.
  support::Span span_;
  /// The functions for Definition 1's E (consume) and M (make), one for each type. Types share
  /// their parts, so expanding E and M in place could take exponential space.
  llvm::DenseMap<TypeId, FunctionId> consumers_;
  llvm::DenseMap<TypeId, FunctionId> makers_;
};

} // namespace pcfc::plain
