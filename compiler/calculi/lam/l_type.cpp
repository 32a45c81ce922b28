// L-types: Definitions 4, 5 and 12, which agree wherever they overlap.
#include "calculi/lam/lam.h"

#include "calculi/lam/index_list.h"
#include "support/spelling.h"
#include "support/utf8.h"

#include <fmt/format.h>

#include <utility>

namespace pcfc::calculi::lam {
namespace {

std::string describe(const Index& index) {
  constexpr std::size_t longest = 40;
  return "index " + support::elide(print(index), longest);
}

class Typer {
public:
  Typer(const support::SourceFile& source, support::Diagnostics& diagnostics)
      : source_(source), diagnostics_(diagnostics) {}

  IndexList type_of(const Term& term) {
    return std::visit([this](const auto& node) { return this->rule(node); }, term.shape());
  }

private:
  // (ind)  i : [i]
  static IndexList rule(const Index& index) { return IndexList(index); }

  static IndexList rule(const Constant& /*constant*/) { return {}; }

  // (abs)  t : 0 :: ℓ  gives  \ t : ↓ℓ
  IndexList rule(const Lambda& node) {
    IndexList list = type_of(node.body);
    if (!list.remove({0}))
      reject_unused(node);
    if (const std::optional<Index> head = list.head(); head && head->n == 0)
      reject_stray_copy(*head, node);
    list.decrement();
    return list;
  }

  // (app)  t1 : ℓ1  and  t2 : ℓ2  give  t1 t2 : ℓ1 ‡ ℓ2
  IndexList rule(const Apply& node) {
    IndexList list = type_of(node.function);
    merge(list, type_of(node.argument));
    return list;
  }

  // (upd)  t : ℓ  gives  t[[i]] : (< i | ℓ) ‡ ↑(≥ i | ℓ)
  IndexList rule(const Update& node) {
    IndexList list = type_of(node.body);
    IndexList below = list.take_below(node.i);
    list.increment();
    merge(list, std::move(below));
    return list;
  }

  // (sub∉)  t1 : ℓ1  and  t2 : ℓ2  give  t1{t2, i} : (< i | ℓ1) ‡ ↓(> i | ℓ1)
  // (sub∈)  adds  ‡ ↑ⁱ ℓ2  if i is in ℓ1
  IndexList rule(const Substitute& node) {
    IndexList list = type_of(node.body);
    IndexList replacement = type_of(node.replacement);
    const bool occurs = list.remove({node.i});
    IndexList below = list.take_below(node.i);
    list.decrement();
    merge(list, std::move(below));
    if (occurs) {
      replacement.increment(node.i);
      merge(list, std::move(replacement));
    }
    return list;
  }

  // (era)  t : ℓ  gives  era i. t : [i] ‡ ℓ
  IndexList rule(const Erase& node) {
    IndexList list = type_of(node.body);
    merge(list, IndexList(node.index));
    return list;
  }

  // (dup)  t : ℓ ‡ [(n, α0), (n, α1)]  gives  dup (n, α). t : [(n, α)] ‡ ℓ
  IndexList rule(const Duplicate& node) {
    IndexList list = type_of(node.body);
    for (const std::string_view bit : {"0", "1"})
      if (!list.remove(node.index.copy(bit)))
        reject_unused(node, bit);
    merge(list, IndexList(node.index));
    return list;
  }

  void merge(IndexList& list, IndexList other) {
    if (const auto repetition = list.merge(std::move(other)))
      reject_repeated(*repetition);
  }

  [[noreturn]] void reject_repeated(const IndexList::Repetition& repetition) {
    const Index& index = repetition.second;
    const std::string_view written = source_.text(index.span);
    const std::string spelling =
        written == print(index) ? "" : fmt::format(", here written {}", support::quote(written));
    diagnostics_.error(index.span, fmt::format("{} is repeated{}", describe(index), spelling))
        .note("it also occurs here", repetition.first.span)
        .help("a term with an L-type uses each index once: `dup` makes two copies of one");
    throw support::Rejected();
  }

  [[noreturn]] void reject_unused(const Lambda& node) {
    diagnostics_
        .error(node.span, fmt::format("index 0 is missing from the body of {}",
                                      support::quote(source_.text(node.span))))
        .help("a term with an L-type uses each index once: `era` uses one up");
    throw support::Rejected();
  }

  [[noreturn]] void reject_unused(const Duplicate& node, std::string_view bit) {
    diagnostics_
        .error(node.index.span, fmt::format("{} is missing from the body of this `dup`",
                                            describe(node.index.copy(bit))))
        .help("use both copies, or erase one with `era`");
    throw support::Rejected();
  }

  [[noreturn]] void reject_stray_copy(const Index& copy, const Lambda& node) {
    diagnostics_.error(copy.span, fmt::format("no `dup` makes {}", describe(copy)))
        .note("this binder gives only index 0 itself", node.span);
    throw support::Rejected();
  }

  const support::SourceFile& source_;
  support::Diagnostics& diagnostics_;
};

} // namespace

std::vector<Index> l_type(const Term& term, const support::SourceFile& source,
                          support::Diagnostics& diagnostics) {
  return Typer(source, diagnostics).type_of(term).indices();
}

} // namespace pcfc::calculi::lam
