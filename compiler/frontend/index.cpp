#include "frontend/index.h"

#include <algorithm>
#include <utility>

namespace pcfc::frontend {
namespace {

Index unordered_index(Compilation& compilation) {
  switch (compilation.language()) {
  case Language::pcf: return index_pcf(compilation);
  case Language::lrec: return index_lrec(compilation);
  case Language::rec: return index_rec(compilation);
  default: return {};
  }
}

std::uint32_t start_of(const Index::Name& name) {
  return name.binder.begin;
}

} // namespace

const Index::Name* Index::bound_at(support::Span binder) const {
  const auto name = std::ranges::lower_bound(names, binder.begin, {}, start_of);
  return name != names.end() && name->binder == binder ? &*name : nullptr;
}

Index index(Compilation& compilation) {
  Index found = unordered_index(compilation);
  std::ranges::sort(found.names, {}, start_of);
  for (Index::Name& name : found.names)
    std::ranges::sort(name.uses, {}, &support::Span::begin);

  // Sugar makes several terms of one piece of text. The outermost, which came first, stands for it.
  std::ranges::stable_sort(found.terms, {}, [](const Index::Term& term) {
    return std::pair(term.span.begin, -std::int64_t{term.span.end});
  });
  found.terms.erase(std::ranges::unique(found.terms, {}, &Index::Term::span).begin(),
                    found.terms.end());
  return found;
}

} // namespace pcfc::frontend
