// Let-floating inward, with dead-code elimination.
//
// Drops an unused `let`, substitutes a `let` that has one use, and moves any other into the
// innermost branch or thunk that holds all its uses, so that other paths make no thunk for it.
// Requires: an expression whose arguments and pair components are all atoms.
//
//   let x = f a in ifz c then 0 else x * x      becomes      ifz c then 0 else let x = f a in x * x
//
// No work is repeated, since the plain form has no λ for a value to move under. Divergence is kept,
// since a `let` evaluates nothing, wherever it stands.
#include "optimize/passes.h"

#include "plain/traverse.h"

#include <vector>

namespace pcfc::optimize {
namespace {

class Placer {
public:
  explicit Placer(Program& program) : program_(program) {}

  const Expr* place(const Expr* body) {
    regions_.push_back({body, 0, 0});
    survey(body, 0);
    return rebuild(body);
  }

private:
  /// A branch, or the value of a `let`. Regions form a tree.
  struct Region {
    const Expr* root;
    unsigned parent;
    unsigned depth;
  };
  struct Binding {
    const Expr* value;
    /// The region in which the `let` stands now.
    unsigned home;
    /// The innermost region that holds the uses.
    unsigned place = 0;
    unsigned uses = 0;
  };

  unsigned add_region(const Expr* root, unsigned parent) {
    regions_.push_back({root, parent, regions_[parent].depth + 1});
    return regions_.size() - 1;
  }

  [[nodiscard]] unsigned common_region(unsigned first, unsigned second) const {
    while (first != second) {
      unsigned& deeper = regions_[first].depth > regions_[second].depth ? first : second;
      deeper = regions_[deeper].parent;
    }
    return first;
  }

  /// Counts the uses of each `let`, and finds its place.
  void survey(const Expr* expr, unsigned region) {
    if (const auto* const local = expr->as<Local>()) {
      note_use(local->id, region);
    } else if (expr->is<Let>()) {
      survey_let(expr, region);
    } else if (const auto* const branch = expr->as<If>()) {
      survey(branch->test, region);
      survey(branch->zero, add_region(branch->zero, region));
      survey(branch->positive, add_region(branch->positive, region));
    } else {
      for (const Expr* const child : children(expr))
        survey(child, region);
    }
  }

  void note_use(LocalId local, unsigned region) {
    const auto entry = bindings_.find(local);
    if (entry == bindings_.end())
      return;
    Binding& binding = entry->second;
    if (binding.uses++ == 0)
      binding.place = region;
    else if (binding.place != binding.home)
      binding.place = common_region(binding.place, region);
  }

  /// Surveys the body before the value: the body decides the region that the value moves to, and
  /// the variables in the value count as used in that region.
  void survey_let(const Expr* expr, unsigned region) {
    const Let& let = *expr->as<Let>();
    bindings_[let.local] = {let.value, region};
    survey(let.body, region);
    const Binding binding = bindings_.lookup(let.local);
    if (binding.uses == 0)
      return;
    if (binding.uses > 1 && binding.place != region)
      sunk_[regions_[binding.place].root].push_back(expr);
    if (!program_.is_construction(let.value)) {
      survey(let.value, add_region(let.value, binding.place));
      return;
    }
    survey(let.value, binding.place);
    // The parts of a shared pair or closure must stay variables, so that each use can take it apart
    // without repeating work. A second survey counts each part twice, which keeps the part's `let`.
    if (binding.uses > 1)
      survey(let.value, binding.place);
  }

  const Expr* rebuild(const Expr* expr) {
    const Expr* result = rebuild_node(expr);
    if (const auto arrivals = sunk_.find(expr); arrivals != sunk_.end())
      for (const Expr* const let : arrivals->second)
        result = with_children(program_, let, {rebuild(let->as<Let>()->value), result});
    return result;
  }

  const Expr* rebuild_node(const Expr* expr) {
    if (const auto* const local = expr->as<Local>()) {
      const Binding binding = bindings_.lookup(local->id);
      return binding.uses == 1 ? rebuild(binding.value) : expr;
    }
    if (const auto* const let = expr->as<Let>()) {
      const Binding binding = bindings_.lookup(let->local);
      if (binding.uses < 2 || binding.place != binding.home)
        return rebuild(let->body);
    }
    return map_children(program_, expr, [&](const Expr* child) { return rebuild(child); });
  }

  Program& program_;
  std::vector<Region> regions_;
  llvm::DenseMap<LocalId, Binding> bindings_;
  /// The `let`s that move to the root of a region, innermost first.
  llvm::DenseMap<const Expr*, llvm::SmallVector<const Expr*, 1>> sunk_;
};

} // namespace

const Expr* place_lets(Program& program, const Expr* body) {
  return Placer(program).place(body);
}

} // namespace pcfc::optimize
