// Makes the names of a term agree with its binders, so that its text parses as the same term.
#include "pcf/engine/term_builder.h"

#include "support/fresh_names.h"
#include "support/match.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>

namespace pcfc::pcf {
namespace {

class Renamer {
public:
  explicit Renamer(Program& program) : program_(program) {
    for (const Binder& binder : program.binders)
      fresh_.reserve(binder.name);
  }

  void visit(TermId term) {
    support::match(
        program_.terms[term].node,
        [&](Variable node) { use(program_.binders[node.binder].name, node.binder); },
        [&](Constant node) { use(spelling_of(node.primitive), {}); },
        [&](Function node) { visit_under(program_.binders_of(node.parameter), node.body); },
        [&](Recursor node) {
          visit(node.count);
          visit(node.zero);
          std::vector<BinderId> binders = program_.binders_of(node.predecessor);
          if (node.result.valid())
            binders.push_back(node.result);
          visit_under(binders, node.positive);
        },
        [&](Let node) { visit_let(node); },
        [&](support::OneOf<Unresolved, Number, Apply, Pair, Binary, If, Annotated> auto) {
          for (const TermId child : program_.children(term))
            visit(child);
        });
  }

private:
  void visit_let(Let let) {
    const Binding& binding = program_.bindings[let.binding];
    std::vector<BinderId> binders;
    std::vector<TermId> scope{let.body};
    for (const Clause& clause : binding.clauses) {
      llvm::append_range(binders, program_.binders_of(clause.pattern));
      if (binding.recursive)
        scope.push_back(clause.value);
      else
        visit(clause.value);
    }
    visit_under(binders, scope);
  }

  void visit_under(llvm::ArrayRef<BinderId> binders, llvm::ArrayRef<TermId> scope) {
    for (const BinderId binder : binders)
      in_scope_[program_.binders[binder].name].push_back(binder);
    for (const TermId term : scope)
      visit(term);
    for (const BinderId binder : llvm::reverse(binders))
      if (auto& namesakes = in_scope_[program_.binders[binder].name]; !namesakes.empty())
        namesakes.pop_back();
  }

  /// Renames the binders of `name` that lie between a use and the binder that it means.
  void use(std::string_view name, BinderId meant) {
    auto& namesakes = in_scope_[name];
    while (!namesakes.empty() && namesakes.back() != meant)
      program_.binders[namesakes.pop_back_val()].name = fresh_.vary(name);
  }

  Program& program_;
  /// The innermost binder is last. One that has been renamed can capture nothing, and is left out.
  llvm::StringMap<llvm::SmallVector<BinderId>> in_scope_;
  support::FreshNames fresh_;
};

} // namespace

void avoid_capture(Program& program, TermId term) {
  Renamer(program).visit(term);
}

} // namespace pcfc::pcf
