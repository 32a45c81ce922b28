// Binding names, and using them so that what a program computes reaches its result.

#include "generate/pcf_generator.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace pcfc::tools {

using Kind = Type::Kind;

Type PcfGenerator::random_type(int depth) {
  if (opaque_ && chooser_.percent(30))
    return *opaque_;
  if (favourite_kind_ && depth > 0 && chooser_.percent(55))
    return {*favourite_kind_, {random_type(depth - 1), random_type(depth - 1)}};
  const unsigned ticket = chooser_.below(depth > 0 ? 100 : 62);
  if (ticket < 50)
    return Type::natural();
  if (ticket < 56)
    return Type::count();
  if (ticket < 62)
    return Type::boolean();
  return {ticket < 78 ? Kind::pair : Kind::arrow, {random_type(depth - 1), random_type(depth - 1)}};
}

std::string PcfGenerator::bind(const Type& type) {
  const char* const data = type.is(Kind::pair) ? "p" : "x";
  scope_.push_back({.pattern = chooser_.fresh(type.is(Kind::arrow) ? "k" : data), .type = type});
  return scope_.back().pattern;
}

std::string PcfGenerator::bind_pattern(const Type& type) {
  if (!type.is(Kind::pair) || chooser_.percent(favourite_kind_ == Kind::pair ? 70 : 40))
    return bind(type);
  chooser_.note("tuple pattern");
  return fill("($1, $2)", {bind_pattern(type.left()), bind_pattern(type.right())});
}

/// Sometimes hides a variable, if no pattern depends on it.
std::string PcfGenerator::bind_or_shadow(const Type& type) {
  if (scope_.empty() || !chooser_.percent(12))
    return bind_pattern(type);
  const Binding& hidden = scope_[chooser_.below(scope_.size())];
  const auto mentions = [&](const Binding& binding) {
    return llvm::StringRef(binding.pattern).contains(hidden.pattern);
  };
  if (!hidden.pattern.starts_with('x') || hidden.type.is(Kind::variable) ||
      llvm::count_if(scope_, mentions) > 1)
    return bind_pattern(type);
  chooser_.note("shadowing");
  scope_.push_back({.pattern = hidden.pattern, .type = type});
  return hidden.pattern;
}

/// It favours what is near, what is still unused, and, where there is room, calls.
std::optional<PcfGenerator::Route> PcfGenerator::find_route(const Type& type, bool may_apply) {
  constexpr std::size_t near = 5;
  std::vector<Route> routes;
  std::vector<unsigned> weights;
  for (const auto [index, binding] : llvm::enumerate(scope_)) {
    const auto hides = [&name = binding.pattern](const Binding& later) {
      return later.pattern == name;
    };
    if (binding.uses >= binding.most_uses ||
        llvm::any_of(llvm::drop_begin(scope_, index + 1), hides))
      continue;
    for (Path& path : paths_to(binding, type)) {
      const bool applies =
          !binding.holes.empty() || llvm::is_contained(path.steps, Elimination::apply);
      if (applies && !may_apply)
        continue;
      weights.push_back((binding.uses == 0 ? 4U : 1U) * (index + near >= scope_.size() ? 3 : 1) *
                        (applies ? 4 : 1));
      routes.push_back({&binding, std::move(path)});
    }
  }
  if (routes.empty())
    return std::nullopt;
  return routes[chooser_.weighted(weights)];
}

std::string PcfGenerator::follow(Binding& binding, Path path, int size) {
  ++binding.uses;
  for (const unsigned variable : binding.generic)
    path.substitution.emplace(variable, random_type(1));
  const auto operands =
      static_cast<int>(binding.holes.size()) + llvm::count(path.steps, Elimination::apply);
  const int share = operands == 0 ? 0 : size / static_cast<int>(operands);

  std::vector<std::string> fillings;
  fillings.reserve(binding.holes.size());
  for (const Type& hole : binding.holes)
    fillings.push_back(lazy_term(hole, share));
  std::string text = fill(binding.pattern, fillings);

  const Type instance = binding.type.substituted(path.substitution);
  const Type* type = &instance;
  for (const Elimination step : path.steps) {
    if (step == Elimination::apply)
      text = fill("($1 $2)", {text, lazy_term(type->left(), share)});
    else
      text = fill(step == Elimination::first ? "(fst $1)" : "(snd $1)", {text});
    type = step == Elimination::first ? &type->left() : &type->right();
  }
  return text;
}

std::string PcfGenerator::use_combinator(const Type& type, int size) {
  while (true) { // `id` fits every type, so this ends.
    Binding combinator = prelude_.combinators()[chooser_.below(prelude_.combinators().size())];
    const std::vector<Path> paths = paths_to(combinator, type);
    if (paths.empty())
      continue;
    prelude_.require(combinator.pattern);
    return follow(combinator, paths[chooser_.below(paths.size())], size);
  }
}

/// The binding with all its arguments but the last. Some of them diverge in some runs.
std::string PcfGenerator::partial_application(const Binding& binding) {
  std::string text = binding.pattern;
  for (const Type* type = &binding.type; type->is(Kind::arrow) && type->right().is(Kind::arrow);
       type = &type->right())
    text += " " + (!total_ && chooser_.percent(type->left().is(Kind::count) ? 70 : 10)
                       ? sometimes_divergent(type->left(), 1)
                       : term(type->left(), 0));
  return "(" + text + ")";
}

std::string PcfGenerator::observe(Binding& binding) {
  Path path;
  for (const unsigned variable : binding.generic)
    path.substitution.emplace(variable, random_type(1));
  const std::string number =
      observe(follow(binding, path, 2), binding.type.substituted(path.substitution));
  // A lazy program may share the two, and a strict one must print all its lines twice.
  return chooser_.percent(strict_ ? 50 : 5) ? fill("($1 + $1)", {number}) : number;
}

/// A number that depends on the value of `text`.
std::string PcfGenerator::observe(const std::string& text, const Type& type) {
  if (type.is(Kind::boolean))
    return fill("(if $1 then 1 else 2)", {text});
  if (type.is(Kind::variable))
    return leaf(Type::natural(), 0);
  if (type.is(Kind::arrow) && chooser_.percent(favourite_kind_ == Kind::arrow ? 40 : 10)) {
    // The partial application is shared.
    const std::string name = chooser_.fresh("k");
    const auto call = [&] {
      return observe(fill("($1 $2)", {name, term(type.left(), 0)}), type.right());
    };
    return fill("(let $1 = $2 in $3 + $4)", {name, text, call(), call()});
  }
  if (type.is(Kind::arrow)) {
    const int size = type.left().is(Kind::arrow) ? 3 : 0;
    return observe(fill("($1 $2)", {text, lazy_term(type.left(), size)}), type.right());
  }
  if (!type.is(Kind::pair))
    return text;
  if (chooser_.percent(25))
    return chooser_.percent(50) ? observe(fill("(fst $1)", {text}), type.left())
                                : observe(fill("(snd $1)", {text}), type.right());
  const std::string first = chooser_.fresh("x");
  const std::string second = chooser_.fresh("x");
  return fill("(let ($1, $2) = $3 in $4 * 3 + $5)",
              {first, second, text, observe(first, type.left()), observe(second, type.right())});
}

} // namespace pcfc::tools
