// Definition 4 of "Linear Recursion", in one pass.
//
// Definition 4 rewrites a term once for each variable. Here one walk from the leaves up carries
// the free variables of each subterm, and where two subterms meet it copies those that they share.
// The smaller set is always merged into the larger, so the walk takes O(n log n) time.
//
//     \f x. f (f x)   becomes   \f x. copy f as f1, f2 in f1 (f2 x)
#include "lrec/program.h"

#include "support/match.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>

#include <algorithm>
#include <initializer_list>
#include <utility>

namespace pcfc::lrec {
namespace {

/// The Use terms that together count as one use of a variable: there is one in each branch of an
/// `ifz`. They form a list through Linearizer::next_use_, and are renamed together.
struct Occurrence {
  TermId first;
  TermId last;
};

using FreeVariables = llvm::SmallDenseMap<VariableId, Occurrence, 4>;

/// A linear term.
struct Part {
  TermId term;
  FreeVariables free = FreeVariables();
};

/// The copies that must go around a term, from the innermost out. They have no bodies yet.
using Copies = llvm::SmallVector<Copy, 2>;

class Linearizer {
public:
  explicit Linearizer(Program& program) : program_(program), depths_(program.variables.size()) {}

  Part visit(TermId term);

private:
  Part visit_under(std::initializer_list<VariableId> binders, TermId body);
  template <typename Kind>
  Part visit_parts(TermId term, Kind node, std::initializer_list<TermId Kind::*> parts);
  template <typename Kind>
  Part visit_binder(TermId term, Kind node, TermId Kind::* subject,
                    std::initializer_list<VariableId> binders);
  Part visit_branch(TermId term, Branch branch);

  void merge(FreeVariables& left, FreeVariables& right, Copies& copies);
  VariableId rename(Occurrence occurrence, VariableId variable);
  void erase_missing(Part& branch, const FreeVariables& other);
  void erase(Part& body, VariableId variable);
  TermId finish(TermId term, const Node& node, const Copies& copies);
  void sort_outermost_first(llvm::SmallVectorImpl<VariableId>& variables) const;

  Program& program_;
  /// Orders the variables in scope: an inner one has a greater number.
  support::IdVector<VariableId, std::uint32_t> depths_;
  std::uint32_t binders_seen_ = 0;
  llvm::DenseMap<TermId, TermId> next_use_;
};

Part Linearizer::visit(TermId term) {
  return support::match(
      Node(program_.terms[term].node),
      [&](Use use) {
        Part part{term};
        part.free[use.variable] = {term, term};
        return part;
      },
      [&](Lambda lambda) {
        Part part = visit_under({lambda.parameter}, lambda.body);
        program_.terms[term].node = Lambda{lambda.parameter, std::exchange(part.term, term)};
        return part;
      },
      [&](Successor node) { return visit_parts(term, node, {&Successor::operand}); },
      [&](Apply node) { return visit_parts(term, node, {&Apply::function, &Apply::argument}); },
      [&](Pair node) { return visit_parts(term, node, {&Pair::first, &Pair::second}); },
      [&](Erase node) { return visit_parts(term, node, {&Erase::subject, &Erase::body}); },
      [&](Rec node) {
        return visit_parts(term, node, {&Rec::counter, &Rec::base, &Rec::step, &Rec::update});
      },
      [&](Let node) { return visit_binder(term, node, &Let::value, {node.variable}); },
      [&](LetPair node) {
        return visit_binder(term, node, &LetPair::subject, {node.first, node.second});
      },
      [&](Copy node) {
        return visit_binder(term, node, &Copy::subject, {node.first, node.second});
      },
      [&](Branch node) { return visit_branch(term, node); },
      [&](support::OneOf<Numeral, Reference, Constant> auto /*closed*/) { return Part{term}; });
}

Part Linearizer::visit_under(std::initializer_list<VariableId> binders, TermId body) {
  for (const VariableId binder : binders)
    depths_[binder] = ++binders_seen_;
  Part part = visit(body);
  for (const VariableId binder : llvm::reverse(binders)) {
    if (!part.free.contains(binder))
      erase(part, binder);
    part.free.erase(binder);
  }
  return part;
}

template <typename Kind>
Part Linearizer::visit_parts(TermId term, Kind node, std::initializer_list<TermId Kind::*> parts) {
  Part whole;
  Copies copies;
  for (const auto member : parts) {
    Part part = visit(node.*member);
    node.*member = part.term;
    merge(whole.free, part.free, copies);
  }
  whole.term = finish(term, node, copies);
  return whole;
}

template <typename Kind>
Part Linearizer::visit_binder(TermId term, Kind node, TermId Kind::* subject,
                              std::initializer_list<VariableId> binders) {
  Part value = visit(node.*subject);
  Part body = visit_under(binders, node.body);
  node.*subject = value.term;
  node.body = body.term;
  // `let x = a in b` is `(\x. b) a`, so its body comes first.
  Part& first = std::is_same_v<Kind, Let> ? body : value;
  Part& second = std::is_same_v<Kind, Let> ? value : body;
  Copies copies;
  merge(first.free, second.free, copies);
  first.term = finish(term, node, copies);
  return std::move(first);
}

Part Linearizer::visit_branch(TermId term, Branch branch) {
  Part test = visit(branch.test);
  Part zero = visit(branch.zero);
  Part positive = visit(branch.positive);
  erase_missing(zero, positive.free);
  erase_missing(positive, zero.free);
  FreeVariables both;
  for (const auto& [variable, in_zero] : zero.free) {
    const Occurrence in_positive = positive.free[variable];
    next_use_[in_zero.last] = in_positive.first;
    both[variable] = {in_zero.first, in_positive.last};
  }
  Copies copies;
  merge(test.free, both, copies);
  test.term = finish(term, Branch{test.term, zero.term, positive.term}, copies);
  return test;
}

/// Leaves the union in `left`. Definition 4 treats inner variables first, and later copies go
/// inside earlier ones, so the outermost variable gets the innermost copy.
void Linearizer::merge(FreeVariables& left, FreeVariables& right, Copies& copies) {
  const bool swapped = left.size() < right.size();
  if (swapped)
    left.swap(right);
  llvm::SmallVector<VariableId> shared;
  for (const auto& [variable, occurrence] : right)
    if (!left.try_emplace(variable, occurrence).second)
      shared.push_back(variable);
  sort_outermost_first(shared);
  for (const VariableId variable : shared) {
    const support::Span span = program_.terms[left[variable].first].span;
    const VariableId first = rename((swapped ? right : left)[variable], variable);
    const VariableId second = rename((swapped ? left : right)[variable], variable);
    const TermId subject = program_.add(Use{variable}, span);
    left[variable] = {subject, subject};
    copies.push_back({first, second, subject, {}});
  }
}

VariableId Linearizer::rename(Occurrence occurrence, VariableId variable) {
  const VariableId copy = program_.variables.add(program_.variables[variable]);
  for (TermId use = occurrence.first; use.valid(); use = next_use_.lookup(use))
    program_.terms[use].node = Use{copy};
  return copy;
}

void Linearizer::erase_missing(Part& branch, const FreeVariables& other) {
  llvm::SmallVector<VariableId> missing;
  for (const auto& [variable, occurrence] : other)
    if (!branch.free.contains(variable))
      missing.push_back(variable);
  sort_outermost_first(missing);
  for (const VariableId variable : llvm::reverse(missing))
    erase(branch, variable);
}

void Linearizer::erase(Part& body, VariableId variable) {
  const TermId use = program_.add(Use{variable}, program_.variables[variable].span);
  body.term = program_.add(Erase{use, body.term}, program_.terms[body.term].span);
  body.free[variable] = {use, use};
}

TermId Linearizer::finish(TermId term, const Node& node, const Copies& copies) {
  program_.terms[term].node = node;
  for (Copy copy : copies) {
    copy.body = term;
    term = program_.add(copy, program_.terms[term].span);
  }
  return term;
}

void Linearizer::sort_outermost_first(llvm::SmallVectorImpl<VariableId>& variables) const {
  std::ranges::sort(variables, {}, [&](VariableId variable) { return depths_[variable]; });
}

} // namespace

void linearize(Program& program) {
  Linearizer linearizer(program);
  for (Definition& definition : program.definitions)
    definition.body = linearizer.visit(definition.body).term;
  for (Result& result : program.results)
    result.term = linearizer.visit(result.term).term;
}

} // namespace pcfc::lrec
