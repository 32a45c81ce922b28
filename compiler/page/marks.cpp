#include "page/marks.h"

#include "lrec/builtin.h"
#include "lrec/expansion/encodings.h"
#include "lrec/names.h"
#include "lrec/print.h"
#include "lrec/reader/scope.h"
#include "lrec/traverse.h"
#include "page/page.h"
#include "support/failure.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::page {
namespace {

using frontend::Index;
using lrec::TermId;
using support::Span;

void check_size(std::size_t bytes) {
  if (bytes > largest_pane)
    throw support::Failure(support::ExitStatus::rejected,
                           fmt::format("it is longer than the {} bytes that the page can show",
                                       support::with_commas(largest_pane)));
}

/// Printed L_rec parses as the same tree. So the reader finds the place of each term in the
/// text, and one walk over both trees joins that to the term's origin.
class LinearMarker {
public:
  LinearMarker(const lrec::Program& program, const Index& index)
      : program_(program), index_(index) {}

  Pane run(const llvm::DenseMap<TermId, TermId>& expanded = llvm::DenseMap<TermId, TermId>()) && {
    pane_.text = lrec::print(program_);
    check_size(pane_.text.size());
    support::Diagnostics errors;
    read_ = lrec::reader::parse(support::SourceFile("", pane_.text), errors);
    support::ensure(!errors.has_errors(), "printed L_rec can be read");
    auto item = read_.items.begin();
    for (const lrec::Definition& definition : program_.definitions) {
      add(read_.tree.definitions[item->definition].span, definition.span,
          program_.type_of(definition.body))
          .name = name_of(definition);
      walk(definition.body, (item++)->body);
    }
    for (const lrec::Result& result : program_.results)
      walk(result.term, (item++)->body);
    for (const TermId term : program_.terms.ids()) {
      if (structural_form(term).empty() || !expanded.contains(term))
        continue;
      const TermId body = lrec::children(program_.terms[term].node).back();
      mark_expansion(term, texts_.lookup(expanded.at(term)), texts_.lookup(expanded.at(body)));
    }
    return std::move(pane_);
  }

private:
  void walk(TermId term, TermId twin, Span outer_text = {}) {
    const Span text = read_.tree.terms[twin].span;
    texts_[term] = text;
    // The inner terms of `\x y. t` and the like have no text of their own.
    if (text != outer_text)
      mark_term(term, twin, text);

    const lrec::Node& node = program_.terms[term].node;
    const lrec::Node& twin_node = read_.tree.terms[twin].node;
    const auto* const tuple = program_.as<lrec::LetPair>(term);
    if (tuple != nullptr && lrec::rest_of_tuple(program_, *tuple) != nullptr)
      unwritten_.insert(tuple->second);
    for (const auto [id, twin_id] : llvm::zip_equal(lrec::binders(node), lrec::binders(twin_node)))
      if (const lrec::Variable& variable = program_.variables[id]; !unwritten_.contains(id))
        add(read_.tree.variables[twin_id].span, variable.span, variable.type).name =
            name_of(variable);
    for (const auto [part, twin_part] :
         llvm::zip_equal(lrec::children(node), lrec::children(twin_node)))
      walk(part, twin_part, text);
  }

  void mark_term(TermId term, TermId twin, Span text) {
    const auto* const use = program_.as<lrec::Use>(term);
    if (use != nullptr && unwritten_.contains(use->variable))
      return;
    const Span origin = subjects_.contains(term) ? subjects_[term] : program_.terms[term].span;
    Mark& whole = add(text, origin, program_.type_of(term));
    if (use != nullptr)
      whole.name = name_of(program_.variables[use->variable]);
    else if (const auto* const reference = program_.as<lrec::Reference>(term))
      whole.name = name_of(program_.definitions[reference->definition]);
    else if (const auto* const constant = program_.as<lrec::Constant>(term))
      whole.form = lrec::info(constant->builtin).name;
    else if (program_.as<lrec::Branch>(term) != nullptr)
      whole.form = "ifz";
    else if (program_.as<lrec::Let>(term) != nullptr)
      whole.form = "let";
    else if (lrec::as_strict_let(program_, term))
      whole.form = "let !";
    else if (!structural_form(term).empty())
      mark_structural(term, {text.begin, lrec::reader::written_body(read_.tree, twin).begin});
  }

  /// `copy … in` or `erase … in`, without the body.
  void mark_structural(TermId term, Span text) {
    while (llvm::isSpace(pane_.text[text.end - 1]) || pane_.text[text.end - 1] == '(')
      --text.end;
    const TermId subject = lrec::children(program_.terms[term].node).front();
    Mark& step = add(text, program_.terms[term].span, program_.type_of(subject));
    step.form = structural_form(term);
    if (const auto* const use = program_.as<lrec::Use>(subject)) {
      step.name = name_of(program_.variables[use->variable]);
      subjects_[subject] = step.origin;
    }
  }

  /// The text on each side of the body. A `let` that is printed as part of a tuple has none.
  void mark_expansion(TermId term, Span whole, Span body) {
    if (!whole.contains(body))
      return;
    for (const Span side : {Span{whole.begin, body.begin}, Span{body.end, whole.end}})
      if (!llvm::StringRef(pane_.text).slice(side.begin, side.end).trim(" \n(").empty())
        mark_structural(term, side);
  }

  [[nodiscard]] std::string_view structural_form(TermId term) const {
    if (program_.as<lrec::Copy>(term) != nullptr)
      return "copy";
    return program_.as<lrec::Erase>(term) != nullptr ? "erase" : "";
  }

  Mark& add(Span text, Span origin, lrec::TypeId type) {
    return pane_.marks.emplace_back(Mark{text, origin, lrec::print_type(program_.types, type)});
  }

  /// A variable of an encoding has the place of the term that needs it, which may be a binder's.
  const Index::Name* name_of(const auto& named) const {
    const Index::Name* const name = index_.bound_at(named.span);
    return name != nullptr && (name->text == named.name || name->text == "_") ? name : nullptr;
  }

  const lrec::Program& program_;
  const Index& index_;
  lrec::reader::Syntax read_;
  /// Each r of a `let <x, r> = t in let <y, z> = r in u`, which is printed as one tuple.
  llvm::DenseSet<lrec::VariableId> unwritten_;
  /// The x of a `copy x` comes from all the uses below it, and so has the origin of the `copy`.
  llvm::DenseMap<TermId, Span> subjects_;
  llvm::DenseMap<TermId, Span> texts_;
  Pane pane_;
};

} // namespace

Pane mark(const support::SourceFile& source, const Index& index) {
  check_size(source.text().size());
  Pane pane{std::string(source.text()), {}};
  for (const Index::Term& term : index.terms)
    pane.marks.push_back({term.span, term.span, term.type});
  // A use of a polymorphic name has a type of its own.
  for (const Index::Name& name : index.names)
    for (const Span use : name.uses) {
      const auto term = llvm::partition_point(index.terms, [&](const Index::Term& it) {
        return it.span.begin < use.begin || (it.span.begin == use.begin && it.span.end > use.end);
      });
      pane.marks.at(term - index.terms.begin()).name = &name;
    }
  for (const Index::Name& name : index.names) {
    pane.marks.push_back({name.binder, name.binder, name.type, &name});
    if (name.definition)
      pane.marks.push_back({*name.definition, *name.definition, name.type});
  }
  return pane;
}

Pane mark(const lrec::Program& program, const Index& index) {
  return LinearMarker(program, index).run();
}

Pane mark(const Expansion& expansion, const Index& index) {
  return LinearMarker(expansion.pure, index).run(expansion.of_written);
}

Pane mark(support::Listing listing) {
  check_size(listing.text.size());
  Pane pane{std::move(listing.text), {}};
  for (auto [text, origin] : listing.pieces) {
    while (llvm::isSpace(pane.text[text.begin]))
      ++text.begin;
    pane.marks.push_back({text, origin});
  }
  return pane;
}

llvm::json::Object expansions() {
  // These have syntax of their own, or depend on a type. See lrec/expansion/expand.cpp.
  llvm::json::Object all{
      {"copy", "copy t as x, y in u = let <x, y> = D t in u"},
      {"erase", "erase t in u = discard t u"},
      {"let", "let x = t in u = (\\x. u) t"},
      {"let !", "let !x = t in u = evaluate t (\\x. u)"},
      {"ifz", "ifz t then u else v = cond t (\\x…. u) (\\x…. v) x…"},
      {"E", "E = E_number, E_pair or E_function, by the type that it consumes"},
      {"M", "M = M_number, M_pair or M_function, by the type that it makes"},
  };
  const lrec::Encodings encodings;
  for (const lrec::DefinitionId id : encodings.tree().definitions.ids())
    all[encodings.tree().definitions[id].name] =
        llvm::StringRef(encodings.written(id)).drop_front(std::string_view("def ").size()).str();
  return all;
}

} // namespace pcfc::page
