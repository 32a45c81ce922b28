// An item's equations are collected, then solved together. If they have no solution, a binary
// search finds the first one at fault, and the types in the message are those just before it.
#include "lrec/reader/infer.h"

#include "lrec/builtin.h"
#include "support/limits.h"
#include "support/recovery.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/StringMap.h>

#include <algorithm>
#include <array>
#include <ranges>

namespace pcfc::lrec::reader {
namespace {

using support::Span;

constexpr std::size_t longest_type_in_message = 160;

/// The type of `term` must be `expected`, because of the text at `cause`.
struct Equation {
  TermId term;
  OpenTypeId expected;
  Span cause;
  /// What the message calls the term.
  const char* role;
};

class Inference {
public:
  Inference(TypedSyntax& typed, support::Diagnostics& diagnostics)
      : typed_(typed), tree_(typed.syntax.tree), types_(typed.unifier), diagnostics_(diagnostics) {}

  void check(const Item& item) {
    // An item with an error can be used at any type, so that it causes no further errors.
    OpenTypeId scheme = types_.unknown();
    try {
      if (item.body.valid() && solve(item))
        scheme = types_.generalize(typed_.term_types[item.body]);
    } catch (const TypeTooLarge&) {
      reject_large_type(span(item.body), diagnostics_);
    }
    if (item.definition.valid())
      schemes_.add(scheme);
  }

private:
  bool solve(const Item& item) {
    start_ = types_.size();
    equations_.clear();
    named_unknowns_.clear();
    annotations_.clear();
    infer(item.body);
    if (item.annotation.valid())
      equations_.push_back({item.body, annotated(item.annotation),
                            typed_.syntax.annotations[item.annotation].span,
                            item.definition.valid() ? "this definition" : "this result"});
    if (solve_first(equations_.size()))
      return true;
    const std::size_t culprit =
        *std::ranges::partition_point(std::views::iota(std::size_t{0}, equations_.size()),
                                      [&](std::size_t index) { return solve_first(index + 1); });
    solve_first(culprit);
    report(equations_[culprit], culprit);
    return false;
  }

  bool solve_first(std::size_t count) {
    types_.undo_unifications(start_);
    for (std::size_t index = 0; index < count; ++index)
      if (unify(equations_[index]))
        return false;
    return !types_.has_cycle(start_);
  }

  std::optional<std::pair<Unifier::Part, Unifier::Part>> unify(const Equation& equation) {
    return types_.unify({typed_.term_types[equation.term], span(equation.term)},
                        {equation.expected, equation.cause});
  }

  void report(const Equation& equation, std::size_t solvable) {
    const auto clash = unify(equation);
    solve_first(solvable);
    Unifier::UnknownNames names;
    const auto show = [&](OpenTypeId type) {
      return types_.show(type, names, longest_type_in_message);
    };
    const std::string found = show(typed_.term_types[equation.term]);
    support::Diagnostic& error = diagnostics_.error(
        span(equation.term), fmt::format("{} has type `{}`, but `{}` is expected", equation.role,
                                         found, show(equation.expected)));
    if (!clash) {
      error.note("the expected type comes from here", equation.cause)
          .note("the two can be equal only if a type contains itself, and no type is infinite");
      return;
    }
    const auto& [actual, expected] = *clash;
    if (actual.origin != span(equation.term))
      error.note(fmt::format("`{}` comes from here", show(actual.type)), actual.origin);
    error.note(fmt::format("`{}` is expected because of this", show(expected.type)),
               expected.origin);
  }

  OpenTypeId infer(TermId term) {
    const OpenTypeId type =
        std::visit([&](auto node) { return infer(node, span(term)); }, tree_.terms[term].node);
    for (const AnnotationId given : typed_.syntax.term_annotations.lookup(term))
      equations_.push_back(
          {term, annotated(given), typed_.syntax.annotations[given].span, "this term"});
    return typed_.term_types[term] = type;
  }

  void expect(TermId term, OpenTypeId expected, Span cause, const char* role) {
    infer(term);
    equations_.push_back({term, expected, cause, role});
  }

  OpenTypeId infer(Use use, Span /*at*/) const { return typed_.variable_types[use.variable]; }
  OpenTypeId infer(Numeral /*numeral*/, Span at) { return types_.number(at); }

  OpenTypeId infer(Successor successor, Span at) {
    expect(successor.operand, types_.number(at), at, "the operand of `S`");
    return types_.number(at);
  }

  OpenTypeId infer(Lambda lambda, Span at) {
    const OpenTypeId parameter = bind(lambda.parameter, types_.unknown());
    return arrow(parameter, infer(lambda.body), at);
  }

  OpenTypeId infer(Apply apply, Span at) {
    const OpenTypeId domain = types_.unknown();
    const OpenTypeId range = types_.unknown();
    expect(apply.function, arrow(domain, range, at), at, "this applied term");
    expect(apply.argument, domain, span(apply.function), "this argument");
    return range;
  }

  OpenTypeId infer(Pair pair, Span at) {
    const OpenTypeId first = infer(pair.first);
    return tensor(first, infer(pair.second), at);
  }

  OpenTypeId infer(LetPair let, Span /*at*/) {
    const Span pattern = join(tree_.variables[let.first].span, tree_.variables[let.second].span);
    const OpenTypeId first = bind(let.first, types_.unknown());
    expect(let.subject, tensor(first, bind(let.second, types_.unknown()), pattern), pattern,
           "the subject of this `let`");
    return infer(let.body);
  }

  OpenTypeId infer(Rec rec, Span at) {
    const OpenTypeId counter = tensor(types_.number(at), types_.number(at), at);
    expect(rec.counter, counter, at, "the counter of this `rec`");
    const OpenTypeId result = infer(rec.base);
    expect(rec.step, arrow(result, result, at), span(rec.base), "the step of this `rec`");
    expect(rec.update, arrow(counter, counter, at), at, "the update of this `rec`");
    return result;
  }

  OpenTypeId infer(Reference reference, Span at) {
    return types_.instantiate(schemes_[reference.definition], at);
  }

  OpenTypeId infer(Constant constant, Span at) {
    return instance(scheme_of(constant.builtin), {types_.unknown(), types_.unknown()}, at);
  }

  OpenTypeId infer(Copy copy, Span /*at*/) {
    bind(copy.second, bind(copy.first, infer(copy.subject)));
    return infer(copy.body);
  }

  OpenTypeId infer(Erase erase, Span /*at*/) {
    infer(erase.subject);
    return infer(erase.body);
  }

  OpenTypeId infer(Let let, Span /*at*/) {
    bind(let.variable, infer(let.value));
    return infer(let.body);
  }

  OpenTypeId infer(Branch branch, Span at) {
    expect(branch.test, types_.number(at), at, "the test of this `ifz`");
    const OpenTypeId result = infer(branch.zero);
    expect(branch.positive, result, span(branch.zero), "this branch");
    return result;
  }

  OpenTypeId instance(const Scheme& scheme, llvm::ArrayRef<OpenTypeId> unknowns, Span at) {
    if (scheme.unknown)
      return unknowns[*scheme.unknown];
    if (scheme.parts.empty())
      return types_.number(at);
    const OpenTypeId left = instance(scheme.parts[0], unknowns, at);
    return types_.compound(scheme.kind, left, instance(scheme.parts[1], unknowns, at), at);
  }

  OpenTypeId annotated(AnnotationId id) {
    const Annotation& annotation = typed_.syntax.annotations[id];
    if (!annotation.unknown.empty())
      return named_unknowns_.try_emplace(annotation.unknown, types_.unknown()).first->second;
    if (!annotation.left.valid())
      return types_.number(annotation.span);
    // The types of JSON share their parts.
    if (const OpenTypeId known = annotations_.lookup(id); known.valid())
      return known;
    const OpenTypeId left = annotated(annotation.left);
    const OpenTypeId right = annotated(annotation.right);
    return annotations_[id] = types_.compound(annotation.kind, left, right, annotation.span);
  }

  OpenTypeId bind(VariableId variable, OpenTypeId type) {
    return typed_.variable_types[variable] = type;
  }
  OpenTypeId arrow(OpenTypeId domain, OpenTypeId range, Span at) {
    return types_.compound(TypeKind::arrow, domain, range, at);
  }
  OpenTypeId tensor(OpenTypeId first, OpenTypeId second, Span at) {
    return types_.compound(TypeKind::tensor, first, second, at);
  }
  [[nodiscard]] Span span(TermId term) const { return tree_.terms[term].span; }

  TypedSyntax& typed_;
  const Program& tree_;
  Unifier& types_;
  support::Diagnostics& diagnostics_;
  support::IdVector<DefinitionId, OpenTypeId> schemes_;

  // Of the item being checked:
  std::size_t start_ = 0;
  std::vector<Equation> equations_;
  llvm::StringMap<OpenTypeId> named_unknowns_;
  llvm::DenseMap<AnnotationId, OpenTypeId> annotations_;
};

} // namespace

TypedSyntax check(const support::SourceFile& source, support::Diagnostics& diagnostics) {
  TypedSyntax typed;
  support::report_in_order(diagnostics, [&](support::Diagnostics& found) {
    typed.syntax = parse(source, found);
    check_linearity(typed.syntax, found);
    typed.term_types.resize(typed.syntax.tree.terms.size());
    typed.variable_types.resize(typed.syntax.tree.variables.size());
    Inference inference(typed, found);
    for (const Item& item : typed.syntax.items)
      inference.check(item);
  });
  return typed;
}

void reject_large_type(Span where, support::Diagnostics& diagnostics) {
  diagnostics.reject(where, fmt::format("the types here are larger than the limit of {} nodes",
                                        support::with_commas(support::limits::type_nodes)));
}

} // namespace pcfc::lrec::reader
