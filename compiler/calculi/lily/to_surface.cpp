// The translation t* of section 4, from Lily into the untyped linear calculus.
#include "calculi/lily/lily.h"

#include <llvm/ADT/DenseMap.h>

#include <vector>

namespace pcfc::calculi::lily {
namespace {

using bang::Binding;

class Translator {
public:
  explicit Translator(bang::Terms& terms) : terms_(terms) {}

  bang::Term translate(const Term& term) {
    if (bang::Term done = closed_.lookup(term.identity()))
      return done;
    bang::Term result =
        std::visit([this](const auto& node) { return this->clause(node); }, term.shape());
    if (term.summary().variables.reach == 0)
      closed_[term.identity()] = result;
    return result;
  }

private:
  struct Binder {
    /// How many binders of the translation lie outside it.
    std::uint32_t level;
    bool is_recursive;
  };

  // x* = x, but μ puts x !x for its variable.
  bang::Term clause(const Variable& node) {
    const Binder binder = binders_[binders_.size() - 1 - node.index];
    const bang::Term x = terms_.make(bang::Bound{depth_ - 1 - binder.level});
    return binder.is_recursive ? bang::apply(x, bang::thunk(x)) : x;
  }

  // (\x : σ. t)* = \x. t*
  bang::Term clause(const Lambda& node) { return bind(Binding::linear, node.name, node.body); }

  // (s t)* = s* t*
  bang::Term clause(const Apply& node) {
    return bang::apply(translate(node.function), translate(node.argument));
  }

  // (!t)* = !t*
  bang::Term clause(const Thunk& node) { return bang::thunk(translate(node.body)); }

  // (let !x = s in t)* = (\!x. t*) s*
  bang::Term clause(const Let& node) {
    return bang::apply(bind(Binding::nonlinear, node.name, node.body), translate(node.subject));
  }

  // (/\α. t)* = \!w. t*
  bang::Term clause(const TypeLambda& node) { return abstract(Binding::nonlinear, "w", node.body); }

  // (t [σ])* = t* !u
  bang::Term clause(const TypeApply& node) {
    return bang::apply(translate(node.function), bang::thunk(bang::free_variable(terms_, "u")));
  }

  // (rec x : σ. t)* = μx. t* = (\!x. t*[x !x/x]) !(\!x. t*[x !x/x])
  bang::Term clause(const Rec& node) {
    const bang::Term half = bind(Binding::nonlinear, node.name, node.body, true);
    return bang::apply(half, bang::thunk(half));
  }

  static bang::Term clause(const auto& /*node*/) {
    support::bug("a term that only a run can make has no translation");
  }

  bang::Term bind(Binding binding, std::string_view name, const Term& body,
                  bool is_recursive = false) {
    binders_.push_back({depth_, is_recursive});
    bang::Term result = abstract(binding, name, body);
    binders_.pop_back();
    return result;
  }

  bang::Term abstract(Binding binding, std::string_view name, const Term& body) {
    ++depth_;
    const bang::Term translated = translate(body);
    --depth_;
    return terms_.make(bang::Lambda{binding, terms_.intern(name), translated});
  }

  bang::Terms& terms_;
  std::vector<Binder> binders_;
  std::uint32_t depth_ = 0;
  /// Definitions are shared, and so are their translations.
  llvm::DenseMap<const void*, bang::Term> closed_;
};

} // namespace

bang::Term to_surface(const Term& term, bang::Terms& terms) {
  return Translator(terms).translate(term);
}

} // namespace pcfc::calculi::lily
