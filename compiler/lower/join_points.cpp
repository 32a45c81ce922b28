// Join points. A `let` whose variable is used only in tail position needs no thunk: each use jumps
// to the code of the bound expression. Requires: each local is bound only once.
//
//   let rest = f x in ifz a then rest else ifz b then 0 else rest
#include "lower/passes.h"

#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::lower {
namespace {

/// Numbers the continuations: expressions whose values go to the same place share a number. A `let`
/// is a join point if every use of its variable has the same number as the `let` itself.
class JoinFinder {
public:
  explicit JoinFinder(llvm::DenseSet<plain::LocalId>& found) : found_(found) {}

  void visit(const plain::Expr* expr) { visit(expr, ++continuations_); }

private:
  void visit(const plain::Expr* expr, unsigned continuation) {
    if (const auto* const local = expr->as<plain::Local>()) {
      if (binders_.lookup(local->id) == continuation) {
        found_.insert(local->id);
      } else {
        found_.erase(local->id);
        binders_.erase(local->id);
      }
    } else if (const auto* const let = expr->as<plain::Let>()) {
      binders_[let->local] = continuation;
      visit(let->body, continuation);
      visit(let->value, found_.contains(let->local) ? continuation : ++continuations_);
    } else {
      const plain::ExprVector parts = plain::children(expr);
      const plain::ExprVector tails = plain::tails(expr);
      for (const plain::Expr* const operand : llvm::drop_end(parts, tails.size()))
        visit(operand);
      for (const plain::Expr* const tail : tails)
        visit(tail, continuation);
    }
  }

  llvm::DenseSet<plain::LocalId>& found_;
  /// The continuation of each `let` that may still be a join point.
  llvm::DenseMap<plain::LocalId, unsigned> binders_;
  unsigned continuations_ = 0;
};

} // namespace

void find_join_points(const plain::Expr* body, llvm::DenseSet<plain::LocalId>& found) {
  JoinFinder(found).visit(body);
}

} // namespace pcfc::lower
