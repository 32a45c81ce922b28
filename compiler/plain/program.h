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

/// The source name and position of a variable or a function. No decision depends on a label.
struct Label {
  llvm::StringRef name;
  support::Span span;
};

/// A closed function. A function with no parameters is a *constant*, which is evaluated at most
/// once and is never recursive. A pass may replace a body, but must make a new function to change
/// the parameters.
struct Function {
  Label label;
  llvm::SmallVector<LocalId, 4> parameters;
  const Expr* body = nullptr;
  /// Marks the slow copy that optimize/arity.cpp calls when a counter has proved too big for a
  /// word. The mark keeps that pass from adding the same test to the copy.
  bool is_for_big_numbers = false;
};

struct Result {
  /// The entry's parameters receive the command-line arguments. No function calls an entry.
  FunctionId entry;
  TypeId annotation;
};

/// Each local has exactly one binder. The tables may hold dead functions, which no result reaches.
class Program {
public:
  /// For the results' annotations.
  lrec::Types types;
  support::IdVector<LocalId, Label> locals;
  support::IdVector<FunctionId, Function> functions;
  support::IdVector<lrec::FormatId, lrec::Format> formats;
  std::vector<Result> results;
  /// Whether to_linear may write a seq as `let !`. True if the source used `let !` and has only
  /// flat numbers: on a lazy number, `let !` evaluates under every S, and a seq does not.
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
  /// Whether `expr` builds a closure or a pair, which takes no evaluation of its parts.
  [[nodiscard]] bool is_construction(const Expr* expr) const {
    return expr->is<Pair>() || is_closure(expr);
  }

  Label label(llvm::StringRef name, support::Span span);
  LocalId add_local(Label label) { return locals.add(label); }
  /// A fresh local with the same label as `local`.
  LocalId rename(LocalId local) { return locals.add(locals[local]); }

  /// Copies the node's argument list into the arena, so the caller's list may be a temporary.
  const Expr* make(Node node, support::Span span = {});
  const Expr* use(LocalId local) { return make(Local{local}, locals[local].span); }
  ExprVector uses(llvm::ArrayRef<LocalId> list);
  const Expr* number(const support::Natural& value, support::Span span = {});
  /// Applies `function`. If it is a closure, its Call takes as many of the arguments as it lacks.
  const Expr* apply(const Expr* function, Exprs arguments, support::Span span);

private:
  llvm::BumpPtrAllocator arena_;
  std::set<support::Natural> numbers_;
};

/// Reports a bug unless the functions that the results reach are closed and well typed, and keep
/// the rules of program.h.
void verify(const Program& program);

} // namespace pcfc::plain
