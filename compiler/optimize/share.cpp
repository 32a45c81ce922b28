// Common-subexpression elimination: computes a number once where the program asks for it twice.
// Requires: a function that prints nothing, and a first occurrence that is sure to be evaluated or
// is already bound by a `let`, so that no thunk is added.
//
//   ifz f x then 0 else f x + 1
// becomes
//   let t = f x in ifz t then 0 else t + 1
//
// A shared value lives longer. So pairs, functions and lazy numbers, which can hold any amount of
// memory, are not shared. In a function with a recursive call that is not a tail call, every frame
// would keep the value, so a number is shared there only if it is small or makes a recursive call.
//
// Divergence is kept: the new `let` is lazy, and stands for an expression that prints nothing and
// has the same value at each occurrence.
#include "optimize/passes.h"
#include "plain/analysis/evaluation.h"
#include "plain/analysis/value_flow.h"
#include "plain/traverse.h"
#include "support/scoped_map.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallPtrSet.h>

#include <map>
#include <vector>

namespace pcfc::optimize {
namespace {

/// Value numbering: equal expressions get the same number. An expression that contains a binder or
/// `diverge` gets 0, and is never shared.
class Numbering {
public:
  explicit Numbering(const Expr* body) { add(body); }

  [[nodiscard]] unsigned of(const Expr* expr) const { return numbers_.lookup(expr); }
  [[nodiscard]] bool is_repeated(const Expr* expr) const {
    return of(expr) != 0 && counts_[of(expr)] > 1;
  }
  [[nodiscard]] bool has_repeats() const { return has_repeats_; }

private:
  unsigned add(const Expr* expr) {
    std::vector<std::uintptr_t> key{expr->node.index(), identity(expr)};
    bool binds = !binders(expr).empty() || expr->is<Diverge>();
    for (const Expr* const child : children(expr)) {
      key.push_back(add(child));
      binds |= key.back() == 0;
    }
    if (binds)
      return 0;
    const auto [entry, is_new] = keys_.try_emplace(std::move(key), counts_.size());
    if (is_new)
      counts_.push_back(0);
    has_repeats_ |= ++counts_[entry->second] > 1 && !expr->is_atom();
    return numbers_[expr] = entry->second;
  }

  /// A key is a node's kind, its identity, and the numbers of its children.
  std::map<std::vector<std::uintptr_t>, unsigned> keys_;
  llvm::DenseMap<const Expr*, unsigned> numbers_;
  std::vector<unsigned> counts_{0};
  bool has_repeats_ = false;
};

class Sharer {
public:
  Sharer(Context& context, const Analysis& analysis, const ValueFlow& values,
         const Numbering& numbering, FunctionId function)
      : context_(context), program_(context.program), analysis_(analysis), values_(values),
        numbering_(numbering), function_(function),
        waits_for_recursion_(
            analysis.graph.waits_for_recursion(function, program_.functions[function].body)) {}

  /// Gives a `let` to each repeated number that `expr` is sure to evaluate, and rewrites `expr`.
  const Expr* rewrite_block(const Expr* expr) {
    const std::size_t scope = names_.mark();
    llvm::SmallVector<Let> lets;
    for (const Expr* const child : strict_children(analysis_, expr))
      name_repeats(child, lets);
    const Expr* result = rewrite(expr);
    for (Let let : llvm::reverse(lets)) {
      let.body = result;
      result = program_.make(let, let.value->span);
    }
    names_.rewind(scope);
    return result;
  }

  /// Whether some variable now stands for more than one occurrence.
  bool has_shared = false;

private:
  [[nodiscard]] bool is_worth_sharing(const Expr* expr) const {
    const bool is_work = expr->is<Apply>() || expr->is<Arithmetic>() ||
                         (program_.as_full_call(expr) != nullptr && !expr->is_atom());
    return is_work && numbering_.is_repeated(expr) &&
           analysis_.flow[analysis_.flow.of(expr)].sort == Sort::number &&
           !values_.may_be_lazy(expr) && (!waits_for_recursion_ || is_small(expr) || recurs(expr));
  }

  [[nodiscard]] bool recurs(const Expr* expr) const {
    return analysis_.graph.recurs(function_, expr);
  }

  void name_repeats(const Expr* expr, llvm::SmallVectorImpl<Let>& lets) {
    if (names_.find(numbering_.of(expr)) != nullptr)
      return;
    for (const Expr* const child : strict_children(analysis_, expr))
      name_repeats(child, lets);
    if (is_worth_sharing(expr)) {
      lets.push_back({program_.add_local({"shared", expr->span}), rewrite(expr), nullptr});
      names_.set(numbering_.of(expr), lets.back().local);
    }
  }

  const Expr* rewrite(const Expr* expr) {
    if (const LocalId* const name = names_.find(numbering_.of(expr))) {
      if (!used_.insert(*name).second) {
        context_.count(Rule::share);
        has_shared = true;
      }
      return program_.make(Local{*name}, expr->span);
    }
    const ExprVector strict = strict_children(analysis_, expr);
    const llvm::SmallPtrSet<const Expr*, 4> is_strict(strict.begin(), strict.end());
    const std::size_t scope = names_.mark();
    ExprVector parts = children(expr);
    for (const Expr*& part : parts) {
      const Expr* const original = part;
      part = is_strict.contains(part) ? rewrite(part) : rewrite_block(part);
      if (const auto* const let = expr->as<Let>();
          let != nullptr && original == let->value && is_worth_sharing(original)) {
        names_.set(numbering_.of(original), let->local);
        used_.insert(let->local);
      }
    }
    names_.rewind(scope);
    return with_children(program_, expr, parts);
  }

  Context& context_;
  Program& program_;
  const Analysis& analysis_;
  const ValueFlow& values_;
  const Numbering& numbering_;
  FunctionId function_;
  bool waits_for_recursion_;
  support::ScopedMap<unsigned, LocalId> names_;
  llvm::DenseSet<LocalId> used_;
};

} // namespace

bool share(Context& context) {
  Program& program = context.program;
  const Analysis analysis(program);
  const ValueFlow values(program, analysis.graph, analysis.flow);
  return context.rewrite_pure_functions(analysis.graph, [&](FunctionId function, const Expr* body) {
    const Numbering numbering(body);
    if (!numbering.has_repeats())
      return body;
    Sharer sharer(context, analysis, values, numbering, function);
    const Expr* const rewritten = sharer.rewrite_block(body);
    return sharer.has_shared ? rewritten : body;
  });
}

} // namespace pcfc::optimize
