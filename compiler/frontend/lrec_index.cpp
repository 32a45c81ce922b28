// The index of an L_rec file. Its parser resolves names as it goes, so the tables also know the
// names of an item up to its syntax error.
#include "frontend/index.h"
#include "lrec/builtin.h"
#include "lrec/reader/infer.h"
#include "lrec/reader/scope.h"
#include "lrec/traverse.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace pcfc::frontend {
namespace {

class LrecIndexer {
public:
  explicit LrecIndexer(Compilation& compilation)
      : source_(compilation.source), file_(lrec::reader::check(source_, compilation.diagnostics)),
        letters_(items_.size()) {}

  Index run() && {
    for (const lrec::BuiltinInfo& builtin : lrec::builtins)
      index_.predefined.push_back(builtin.name);
    index_.unread = file_.syntax.unread;
    add_definitions();
    for (const lrec::VariableId id : tree_.variables.ids()) {
      const auto& [name, no_type, span] = tree_.variables[id];
      index_.names.push_back({name,
                              span,
                              {span.end, items_[item_at(span)].span.end},
                              describe(file_.variable_types[id], span),
                              is_function(file_.variable_types[id])});
    }
    // A term is added after its parts.
    for (const lrec::TermId id : tree_.terms.ids() | std::views::reverse)
      add_term(id);
    std::erase_if(index_.names, [&](const Index::Name& name) { return is_made_up(name); });
    return std::move(index_);
  }

private:
  void add_definitions() {
    const auto end = static_cast<std::uint32_t>(source_.text().size());
    for (const lrec::reader::Item& item : items_)
      if (item.definition.valid()) {
        const lrec::Definition& definition = tree_.definitions[item.definition];
        index_.names.push_back(
            {definition.name,
             definition.span,
             {item.span.end, end},
             item.body.valid() ? describe(file_.term_types[item.body], item.span) : "",
             item.body.valid() && is_function(file_.term_types[item.body]),
             item.span});
      }
  }

  void add_term(lrec::TermId id) {
    const lrec::Term& term = tree_.terms[id];
    if (const auto* const use = tree_.as<lrec::Use>(id)) {
      if (is_made_up(name_of(use->variable)))
        return;
      name_of(use->variable).uses.push_back(term.span);
    } else if (const auto* const reference = tree_.as<lrec::Reference>(id)) {
      index_.names[reference->definition.index].uses.push_back(term.span);
    }
    for (const lrec::VariableId variable : lrec::binders(term.node))
      name_of(variable).scope = lrec::reader::written_body(tree_, id);
    if (file_.term_types[id].valid())
      index_.terms.push_back({term.span, describe(file_.term_types[id], term.span)});
  }

  Index::Name& name_of(lrec::VariableId variable) {
    return index_.names[tree_.definitions.size() + variable.index];
  }

  /// The parser names the rest of a long tuple, and places that name at the `let`.
  [[nodiscard]] bool is_made_up(const Index::Name& name) const {
    return source_.text(name.binder) == "let";
  }

  [[nodiscard]] std::size_t item_at(support::Span place) const {
    const auto ends_before = [&](const auto& item) { return item.span.end <= place.begin; };
    return static_cast<std::size_t>(llvm::partition_point(items_, ends_before) - items_.begin());
  }

  std::string describe(lrec::reader::OpenTypeId type, support::Span place) {
    constexpr std::size_t longest = 400;
    return type.valid() ? file_.unifier.show(type, letters_[item_at(place)], longest) : "";
  }

  bool is_function(lrec::reader::OpenTypeId type) {
    return type.valid() && file_.unifier[type].kind == lrec::TypeKind::arrow;
  }

  const support::SourceFile& source_;
  lrec::reader::TypedSyntax file_;
  const lrec::Program& tree_ = file_.syntax.tree;
  const std::vector<lrec::reader::Item>& items_ = file_.syntax.items;
  /// For each item, so that a letter means one unknown throughout it.
  std::vector<lrec::reader::Unifier::UnknownNames> letters_;
  /// Its names are the definitions and then the variables.
  Index index_;
};

} // namespace

Index index_lrec(Compilation& compilation) {
  return LrecIndexer(compilation).run();
}

} // namespace pcfc::frontend
