#include "generate/binding.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::tools {
namespace {

class PathFinder {
public:
  PathFinder(const Binding& binding, const Type& wanted) : binding_(binding), wanted_(wanted) {}

  std::vector<Path> find() && {
    visit(binding_.type);
    return std::move(paths_);
  }

private:
  void visit(const Type& type) {
    std::map<unsigned, Type> substitution;
    match(type, wanted_, substitution);
    if (substitution.empty() ? type.fits(wanted_) : type.substituted(substitution).fits(wanted_))
      paths_.push_back({steps_, substitution});
    if (type.is(Type::Kind::arrow))
      descend(Elimination::apply, type.right());
    if (type.is(Type::Kind::pair)) {
      descend(Elimination::first, type.left());
      descend(Elimination::second, type.right());
    }
  }

  void descend(Elimination step, const Type& part) {
    steps_.push_back(step);
    visit(part);
    steps_.pop_back();
  }

  /// A guess, which the caller checks.
  void match(const Type& pattern, const Type& type, std::map<unsigned, Type>& substitution) const {
    if (pattern.is(Type::Kind::variable) && llvm::is_contained(binding_.generic, pattern.variable))
      substitution.emplace(pattern.variable, type);
    else if (pattern.kind == type.kind)
      for (const auto [left, right] : llvm::zip(pattern.parts, type.parts))
        match(left, right, substitution);
  }

  const Binding& binding_;
  const Type& wanted_;
  std::vector<Elimination> steps_;
  std::vector<Path> paths_;
};

} // namespace

std::vector<Path> paths_to(const Binding& binding, const Type& wanted) {
  return PathFinder(binding, wanted).find();
}

} // namespace pcfc::tools
