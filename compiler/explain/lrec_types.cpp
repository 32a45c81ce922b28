// `types` for L_rec: Table 2 of "Linear Recursion" and the rule Rec. The context of each judgement
// has just the free variables of its term, which is how the rules split it. Exchange is left out.
#include "explain/subjects.h"
#include "lrec/reader/infer.h"
#include "lrec/traverse.h"
#include "semantics/load.h"
#include "semantics/show.h"
#include "support/limits.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

#include <map>

namespace pcfc::explain {
namespace {

std::string_view typing_rule(const lrec::Program& program, const lrec::Node& node) {
  return support::match(
      node, [](lrec::Use) { return "Axiom"; },
      [&](lrec::Numeral it) { return program.numerals[it.value] == 0 ? "Zero" : "Numeral"; },
      [](lrec::Successor) { return "Succ"; }, [](lrec::Lambda) { return "⊸Intro"; },
      [](lrec::Apply) { return "⊸Elim"; }, [](lrec::Pair) { return "⊗Intro"; },
      [](lrec::LetPair) { return "⊗Elim"; }, [](lrec::Rec) { return "Rec"; },
      [](lrec::Reference) { return "Def"; }, [](lrec::Constant) { return "Const"; },
      [](lrec::Copy) { return "Copy"; }, [](lrec::Erase) { return "Erase"; },
      [](lrec::Let) { return "Let"; }, [](lrec::Branch) { return "Ifz"; });
}

/// For one item, in which each unknown keeps its letter.
class LrecTyping {
public:
  LrecTyping(lrec::reader::TypedSyntax& file, Room& room)
      : file_(file), tree_(file.syntax.tree), room_(room) {}

  /// `shown` is the term `id` as the engines have it. Adds its derivation to `trees`, which has
  /// what there was room for if it throws.
  void derive(lrec::TermId id, const semantics::Term& shown, std::list<Tree>& trees) {
    const lrec::Node& node = tree_.terms[id].node;
    Tree conclusion{std::string(typing_rule(tree_, node)), semantics::show_in_full(shown).text,
                    print(file_.term_types[id])};
    Free free;
    add_free(id, shown, free);
    for (const auto& [level, variable] : free)
      conclusion.context.push_back(
          {tree_.variables[variable].name, print(file_.variable_types[variable])});
    room_.take(conclusion);

    Tree& judgement = trees.emplace_back(std::move(conclusion));
    for (const auto& [child, part] : llvm::zip_first(lrec::children(node), shown->parts))
      derive(child, part, judgement.premises);
    if (shown->missing_arguments == 0 && is_iterator(id))
      as_iterator(judgement);
  }

private:
  /// The free variables of a term, by level.
  using Free = std::map<std::uint32_t, lrec::VariableId>;

  void add_free(lrec::TermId id, const semantics::Term& shown, Free& free) const {
    const lrec::Node& node = tree_.terms[id].node;
    if (const auto* use = std::get_if<lrec::Use>(&node))
      free[shown->binders[0].level] = use->variable;
    for (const auto& [child, part] : llvm::zip_first(lrec::children(node), shown->parts))
      add_free(child, part, free);
    if (shown->binder_count() > 0)
      free.erase(free.lower_bound(shown->binders[0].level), free.end());
  }

  [[nodiscard]] bool is_iterator(lrec::TermId id) const {
    const auto* head = tree_.as<lrec::Constant>(lrec::spine(tree_, id).head);
    return head != nullptr && head->builtin == lrec::Builtin::iter;
  }

  /// Table 2 has one rule for `iter t u v`, in place of three applications.
  static void as_iterator(Tree& judgement) {
    std::list<Tree> operands;
    for (Tree* call = &judgement; !call->premises.empty(); call = &call->premises.front())
      operands.push_front(std::move(call->premises.back()));
    judgement.rule = "Iter";
    judgement.premises = std::move(operands);
  }

  std::string print(lrec::reader::OpenTypeId type) {
    return whole_type(file_.unifier.show(type, unknowns_, support::limits::shown_nodes));
  }

  lrec::reader::TypedSyntax& file_;
  const lrec::Program& tree_;
  Room& room_;
  lrec::reader::Unifier::UnknownNames unknowns_;
};

} // namespace

/// The program that the front end keeps has lost its polymorphism, so the file is read again.
Explanations explain_lrec_types(Runs& runs) {
  support::Diagnostics reported_already;
  lrec::reader::TypedSyntax file =
      lrec::reader::check(runs.program.compilation().source, reported_already);
  const lrec::Program& tree = file.syntax.tree;
  std::ostringstream unused;
  semantics::Loader loader(tree, semantics::Definitions::as_written, unused);
  Explanations all;
  for (const lrec::reader::Item& item : file.syntax.items) {
    std::list<Tree> trees;
    std::string stop = runs.attempt(
        [&] { LrecTyping(file, runs.room()).derive(item.body, loader.load(item.body), trees); });
    all.push_back(typing_of(std::move(trees), std::move(stop)));
    if (item.definition.valid())
      all.back().name = tree.definitions[item.definition].name;
  }
  return all;
}

} // namespace pcfc::explain
