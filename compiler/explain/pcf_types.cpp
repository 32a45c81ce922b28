// `types` for PCF: the derivation is the syntax tree, with the types that inference has recorded.
#include "explain/subjects.h"
#include "pcf/describe.h"
#include "pcf/engine/unload.h"
#include "support/limits.h"
#include "support/match.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::explain {
namespace {

/// For one item, in which each unknown keeps its letter.
class PcfTyping {
public:
  using Context = std::vector<Assumption>;

  explicit PcfTyping(const pcf::TopLevel& top_level)
      : top_level_(top_level), program_(top_level.program), syntax_(program_.syntax),
        printer_(program_.types, pcf::Unknowns::as_nat, support::limits::shown_nodes) {}

  Tree derive(pcf::TermId term, const Context& context) {
    Tree node = judgement(term, context);
    const auto by = [&](std::string_view rule) {
      node.rule = rule;
      for (const pcf::TermId child : syntax_.children(term))
        node.premises.push_back(derive(child, context));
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
    return node;
  }

  /// The value of each clause, under the rule Gen if its name is polymorphic. `inner` is the
  /// context of the values, which in a `let rec` has their names.
  std::list<Tree> derive_clauses(pcf::BindingId binding, const Context& outer,
                                 const Context& inner) {
    std::list<Tree> trees;
    being_defined_.insert(binding);
    for (const pcf::Clause& clause : syntax_.bindings[binding].clauses) {
      Tree value = derive(clause.value, inner);
      const pcf::BinderId name = syntax_.sole_binder(clause.pattern);
      if (std::vector<std::string> generic = generic_in(name); !generic.empty())
        trees.emplace_back(Tree{"Gen", value.term, value.outcome, outer, std::move(generic)})
            .premises.push_back(std::move(value));
      else
        trees.push_back(std::move(value));
    }
    being_defined_.erase(binding);
    return trees;
  }

private:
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
    node.premises.push_back(
        {"Var", node.term, print(program_.binder_types[binder]), node.context, std::move(generic)});
  }

  void derive_function(Tree& node, std::string_view rule, pcf::Function function) {
    node.rule = rule;
    node.premises.push_back(
        derive(function.body, extend(node.context, syntax_.binders_of(function.parameter))));
  }

  void derive_recursor(Tree& node, pcf::Recursor recursor) {
    std::vector<pcf::BinderId> binders = syntax_.binders_of(recursor.predecessor);
    if (recursor.result.valid())
      binders.push_back(recursor.result);
    node.rule = recursor.result.valid() ? "Rec" : "Case";
    node.premises.push_back(derive(recursor.count, node.context));
    node.premises.push_back(derive(recursor.zero, node.context));
    node.premises.push_back(derive(recursor.positive, extend(node.context, binders)));
  }

  void derive_let(Tree& node, pcf::Let let) {
    const pcf::Binding& binding = syntax_.bindings[let.binding];
    std::vector<pcf::BinderId> binders;
    for (const pcf::Clause& clause : binding.clauses)
      llvm::append_range(binders, syntax_.binders_of(clause.pattern));
    node.rule = binding.recursive ? "LetRec" : "Let";
    node.premises =
        derive_clauses(let.binding, node.context,
                       binding.recursive ? extend(node.context, binders) : node.context);
    node.premises.push_back(derive(let.body, extend(node.context, binders, /*generalises=*/true)));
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
  pcf::TypePrinter printer_;
  llvm::DenseSet<pcf::BindingId> being_defined_;
};

} // namespace

Explanations explain_types(const pcf::TypedProgram& program) {
  const pcf::Program& syntax = program.syntax;
  pcf::TopLevel top_level(program, support::Strategy::name);
  Explanations all;
  for (const pcf::Item& item : syntax.items) {
    if (const auto* result = std::get_if<pcf::Result>(&item.node)) {
      if (!result->implied)
        all.push_back({PcfTyping(top_level).derive(result->term, {})});
      continue;
    }
    const auto binding = std::get<pcf::BindingId>(item.node);
    std::list<Tree> trees = PcfTyping(top_level).derive_clauses(binding, {}, {});
    for (const auto& [clause, tree] : llvm::zip_equal(syntax.bindings[binding].clauses, trees)) {
      std::vector<std::string> names;
      for (const pcf::BinderId binder : syntax.binders_of(clause.pattern))
        top_level.names[names.emplace_back(syntax.binders[binder].name)] = binder;
      all.push_back({.body = std::move(tree), .name = llvm::join(names, ", ")});
    }
  }
  return all;
}

} // namespace pcfc::explain
