// `types` for PCF: the derivation is the syntax tree, with the types that inference has recorded.
#include "explain/subjects.h"
#include "pcf/describe.h"
#include "pcf/engine/unload.h"
#include "support/limits.h"
#include "support/match.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <functional>

namespace pcfc::explain {
namespace {

/// For one item, in which each unknown keeps its letter.
class PcfTyping {
public:
  using Context = std::vector<Assumption>;
  using Trees = std::list<Tree>;

  PcfTyping(const pcf::TopLevel& top_level, const pcf::Item& item, Room& room)
      : top_level_(top_level), program_(top_level.program), syntax_(program_.syntax), item_(item),
        printer_(program_.types,
                 item.free_variables.empty() ? pcf::Unknowns::as_nat : pcf::Unknowns::as_letters,
                 support::limits::shown_nodes),
        room_(room) {}

  // Each of these adds one tree to `trees`, which has what there was room for if it throws.

  void derive_result(pcf::TermId term, Trees& trees) { derive(term, free_variables(), trees); }

  void derive_definition(const pcf::Clause& clause, Trees& trees) {
    const Context context = free_variables();
    derive_clause(clause, context, context, trees);
  }

  /// `term` is `let rec … in f`. It gets the type scheme of f, and not an instance.
  void derive_recursive_definition(pcf::TermId term, Trees& trees) {
    derive_result(term, trees);
    Tree& use = trees.back().premises.back();
    if (!use.premises.empty())
      use = Tree(std::move(use.premises.front()));
    trees.back().generic = use.generic;
  }

private:
  Context free_variables() { return extend({}, item_.free_variables); }

  void derive(pcf::TermId term, const Context& context, Trees& trees) {
    Tree& node = add(judgement(term, context), trees);
    const auto by = [&](std::string_view rule) {
      node.rule = rule;
      for (const pcf::TermId child : syntax_.children(term))
        derive(child, context, node.premises);
    };
    support::match(
        syntax_.terms[term].node, [&](pcf::Variable it) { derive_variable(node, it.binder); },
        [&](pcf::Number) { by("Num"); },
        [&](support::OneOf<pcf::Constant, pcf::Unresolved> auto) { by("Const"); },
        [&](pcf::Function it) { derive_function(node, "Abs", it); },
        [&](pcf::Apply it) {
          const auto* head = syntax_.as<pcf::Constant>(it.function);
          const auto* functional = syntax_.as<pcf::Function>(it.argument);
          if (head != nullptr && head->primitive == pcf::Primitive::fix && functional != nullptr)
            derive_function(node, "Fix", *functional);
          else
            by("App");
        },
        [&](pcf::Pair) { by("Pair"); }, [&](pcf::Binary) { by("Op"); },
        [&](pcf::If it) { by(it.on_number ? "Ifz" : "If"); }, [&](pcf::Annotated) { by("Annot"); },
        [&](pcf::Recursor it) { derive_recursor(node, it); },
        [&](pcf::Let it) { derive_let(node, it); });
  }

  /// The clause's value, under the rule Gen if its name is polymorphic. `inner` is the context of
  /// the value, which in a `let rec` has the names of the clauses.
  void derive_clause(const pcf::Clause& clause, const Context& outer, const Context& inner,
                     Trees& trees) {
    Tree general = judgement(clause.value, outer);
    general.rule = "Gen";
    general.generic = generic_in(syntax_.sole_binder(clause.pattern));
    const bool is_polymorphic = !general.generic.empty();
    derive(clause.value, inner, is_polymorphic ? add(std::move(general), trees).premises : trees);
  }

  Tree& add(Tree judgement, Trees& trees) {
    room_.take(judgement);
    return trees.emplace_back(std::move(judgement));
  }

  Tree judgement(pcf::TermId term, const Context& context) {
    return {.term = pcf::excerpt(top_level_, pcf::Code{term, nullptr}, SIZE_MAX).text,
            .outcome = print(program_.term_types[term]),
            .context = context};
  }

  void derive_variable(Tree& node, pcf::BinderId binder) {
    node.rule = "Var";
    // Inside its own `let rec` a name has one type.
    if (being_defined_.contains(syntax_.binders[binder].binding))
      return;
    std::vector<std::string> generic = generic_in(binder);
    if (generic.empty())
      return;
    node.rule = "Inst";
    add({"Var", node.term, print(program_.binder_types[binder]), node.context, std::move(generic)},
        node.premises);
  }

  void derive_function(Tree& node, std::string_view rule, pcf::Function function) {
    node.rule = rule;
    derive(function.body, extend(node.context, syntax_.binders_of(function.parameter)),
           node.premises);
  }

  void derive_recursor(Tree& node, pcf::Recursor recursor) {
    std::vector<pcf::BinderId> binders = syntax_.binders_of(recursor.predecessor);
    if (recursor.result.valid())
      binders.push_back(recursor.result);
    node.rule = recursor.result.valid() ? "Rec" : "Case";
    derive(recursor.count, node.context, node.premises);
    derive(recursor.zero, node.context, node.premises);
    derive(recursor.positive, extend(node.context, binders), node.premises);
  }

  void derive_let(Tree& node, pcf::Let let) {
    const pcf::Binding& binding = syntax_.bindings[let.binding];
    std::vector<pcf::BinderId> binders;
    for (const pcf::Clause& clause : binding.clauses)
      llvm::append_range(binders, syntax_.binders_of(clause.pattern));
    node.rule = binding.recursive ? "LetRec" : "Let";
    const Context inner = binding.recursive ? extend(node.context, binders) : node.context;
    being_defined_.insert(let.binding);
    for (const pcf::Clause& clause : binding.clauses)
      derive_clause(clause, node.context, inner, node.premises);
    being_defined_.erase(let.binding);
    derive(let.body, extend(node.context, binders, /*generalises=*/true), node.premises);
  }

  Context extend(Context context, llvm::ArrayRef<pcf::BinderId> binders, bool generalises = false) {
    for (const pcf::BinderId binder : binders) {
      const std::string& name = syntax_.binders[binder].name;
      if (name == "_")
        continue;
      std::erase_if(context, [&](const Assumption& hidden) { return hidden.name == name; });
      context.push_back({name, print(program_.binder_types[binder]),
                         generalises ? generic_in(binder) : std::vector<std::string>()});
    }
    return context;
  }

  /// The unknowns that the binding of `name` has generalised, from left to right.
  std::vector<std::string> generic_in(pcf::BinderId name) {
    if (!name.valid() || !syntax_.binders[name].binding.valid())
      return {};
    std::vector<std::string> generic;
    llvm::DenseSet<pcf::TypeId> seen;
    for (std::vector pending{program_.binder_types[name]}; !pending.empty();) {
      const pcf::TypeId part = program_.types.find(pending.back());
      pending.pop_back();
      if (!seen.insert(part).second)
        continue;
      if (const pcf::Type& type = program_.types[part]; type.has_parts())
        pending.insert(pending.end(), {type.right, type.left});
      else if (program_.owners.lookup(part) == syntax_.binders[name].binding)
        generic.push_back(print(part));
    }
    return generic;
  }

  std::string print(pcf::TypeId type) { return whole_type(printer_.print(type)); }

  const pcf::TopLevel& top_level_;
  const pcf::TypedProgram& program_;
  const pcf::Program& syntax_;
  const pcf::Item& item_;
  pcf::TypePrinter printer_;
  Room& room_;
  llvm::DenseSet<pcf::BindingId> being_defined_;
};

/// Adds the term `let rec … in f`, for the top-level f.
pcf::TermId close_over(pcf::TypedProgram& program, pcf::BinderId name) {
  const pcf::TermId use = program.syntax.add(pcf::Variable{name});
  program.term_types.add(program.binder_types[name]);
  program.term_types.add(program.binder_types[name]);
  return program.syntax.add(pcf::Let{program.syntax.binders[name].binding, use});
}

} // namespace

Explanations explain_types(pcf::TypedProgram program, Runs& runs) {
  const pcf::Program& syntax = program.syntax;
  pcf::TopLevel top_level(program, support::Strategy::name, runs.program.options().rules);
  Explanations all;
  for (const pcf::Item& item : syntax.items) {
    PcfTyping::Trees trees;
    const auto explain_by = [&](auto derive, const auto& subject) -> Explanation& {
      PcfTyping typing(top_level, item, runs.room());
      std::string stop = runs.attempt([&] { std::invoke(derive, typing, subject, trees); });
      return all.emplace_back(typing_of(std::exchange(trees, {}), std::move(stop)));
    };
    if (const auto* result = std::get_if<pcf::Result>(&item.node)) {
      if (!result->implied)
        explain_by(&PcfTyping::derive_result, result->term);
      continue;
    }
    const pcf::Binding& binding = syntax.bindings[std::get<pcf::BindingId>(item.node)];
    for (const pcf::Clause& clause : binding.clauses) {
      Explanation& explanation =
          binding.recursive ? explain_by(&PcfTyping::derive_recursive_definition,
                                         close_over(program, syntax.sole_binder(clause.pattern)))
                            : explain_by(&PcfTyping::derive_definition, clause);
      std::vector<std::string> names;
      for (const pcf::BinderId binder : syntax.binders_of(clause.pattern))
        top_level.names[names.emplace_back(syntax.binders[binder].name)] = binder;
      explanation.name = llvm::join(names, ", ");
    }
  }
  return all;
}

} // namespace pcfc::explain
