#include "calculi/lam/term.h"

#include "support/match.h"

#include <algorithm>
#include <utility>

namespace pcfc::calculi::lam {

Calculus::Summary Calculus::summarize(const Shape& shape) {
  const auto reach = [](const Term& term) { return term.summary().reach; };
  return {support::match(
      shape, [](const Index& index) { return index.n + 1; },
      [&](const Lambda& node) { return std::max<std::uint64_t>(reach(node.body), 1) - 1; },
      [&](const Apply& node) { return std::max(reach(node.function), reach(node.argument)); },
      [&](const Erase& node) { return std::max(node.index.n + 1, reach(node.body)); },
      [&](const Duplicate& node) { return std::max(node.index.n + 1, reach(node.body)); },
      [](const auto&) { return std::uint64_t{0}; })};
}

Term lambda(const Term& body) {
  return body.store().make(Lambda{body});
}

Term apply(const Term& function, const Term& argument) {
  return function.store().make(Apply{function, argument});
}

Term update(const Term& body, std::uint64_t i) {
  return body.store().make(Update{body, i});
}

Term substitute(const Term& body, const Term& replacement, std::uint64_t i) {
  return body.store().make(Substitute{body, replacement, i});
}

Term erase(Index index, const Term& body) {
  return body.store().make(Erase{std::move(index), body});
}

Term duplicate(Index index, const Term& body) {
  return body.store().make(Duplicate{std::move(index), body});
}

} // namespace pcfc::calculi::lam
