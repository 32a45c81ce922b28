// A whole program in the plain form.
#pragma once

#include "lrec/format.h"
#include "lrec/type.h"
#include "plain/expr.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Allocator.h>

#include <cstddef>
#include <set>
#include <vector>

namespace pcfc::plain {

/// What the source called a variable or a function, and where. No decision depends on it.
struct Label {
  llvm::StringRef name;
  support::Span span;
};

/// A closed function. One with no parameters is a constant: it is evaluated at most once, and is
/// never recursive. A pass may replace a body, but makes a new function to change the parameters.
struct Function {
  Label label;
  llvm::SmallVector<LocalId, 4> parameters;
  const Expr* body = nullptr;
  /// It is called only once a test for a small number has failed, so another would be idle.
  bool is_for_big_numbers = false;
};

struct Result {
  /// Its parameters are those of the command line. Nothing calls it.
  FunctionId entry;
  TypeId annotation;
};

/// Each local has one binder. The tables also hold functions that no result reaches.
class Program {
public:
  /// For the results' annotations.
  lrec::Types types;
  support::IdVector<LocalId, Label> locals;
  support::IdVector<FunctionId, Function> functions;
  support::IdVector<lrec::FormatId, lrec::Format> formats;
  std::vector<Result> results;
  /// The L_rec had `let !`, and all its numbers are flat, so a seq may be written as one again.
  bool has_strict_lets = false;

  [[nodiscard]] std::size_t arity(FunctionId function) const {
    return functions[function].parameters.size();
  }
  [[nodiscard]] bool is_closure(const Expr* expr) const {
    return expr->is<Call>() && expr->as<Call>()->arguments.size() < arity(expr->as<Call>()->callee);
  }
  /// The call, if `expr` is one that has all its arguments.
  [[nodiscard]] const Call* as_full_call(const Expr* expr) const {
    return is_closure(expr) ? nullptr : expr->as<Call>();
  }

  /// Whether `expr` names a constant, whose value may have yet to be computed.
  [[nodiscard]] bool is_constant(const Expr* expr) const {
    return expr->is<Call>() && arity(expr->as<Call>()->callee) == 0;
  }
  /// A closure or a pair: making one evaluates nothing.
  [[nodiscard]] bool is_construction(const Expr* expr) const {
    return expr->is<Pair>() || is_closure(expr);
  }

  Label label(llvm::StringRef name, support::Span span);
  LocalId add_local(Label label) { return locals.add(label); }
  /// Another local with the same label.
  LocalId rename(LocalId local) { return locals.add(locals[local]); }

  /// Copies the node's arguments, so they may be temporary.
  const Expr* make(Node node, support::Span span = {});
  const Expr* use(LocalId local) { return make(Local{local}, locals[local].span); }
  ExprVector uses(llvm::ArrayRef<LocalId> list);
  const Expr* number(const support::Natural& value, support::Span span = {});
  /// An application, made a call as far as the function is known.
  const Expr* apply(const Expr* function, Exprs arguments, support::Span span);

private:
  llvm::BumpPtrAllocator arena_;
  std::set<support::Natural> numbers_;
};

} // namespace pcfc::plain
