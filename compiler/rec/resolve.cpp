// Finds what each name means, and checks arities.
#include "rec/rec.h"

#include "support/components.h"
#include "support/match.h"
#include "support/recovery.h"
#include "support/scope.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

#include <algorithm>
#include <optional>

namespace pcfc::rec {
namespace {

using support::quote;

class Resolver {
public:
  Resolver(Program& program, support::Diagnostics& diagnostics)
      : program_(program), diagnostics_(diagnostics), calls_(program.equations.size()),
        callers_(program.declarations.size()) {}

  void run();

private:
  /// An equation, or one of its parameters.
  struct Meaning {
    EquationId equation;
    std::optional<std::uint32_t> parameter;
  };

  void declare(DeclarationId declaration);
  void visit(EquationId id);
  void visit(TermId term);
  void resolve_call(Term& term, Call& call);
  void check_arity(const Term& term, const Call& call);
  void report_unknown(const Call& call);
  support::Diagnostic& error(support::Span where, std::string message);

  Program& program_;
  support::Diagnostics& diagnostics_;
  support::Scope<Meaning> scope_;
  /// Only the calls within one declaration, so that only true cycles need mutual recursion.
  support::Graph calls_;
  /// The equation of each declaration that is being visited.
  support::IdVector<DeclarationId, EquationId> callers_;
};

void Resolver::run() {
  declare(Program::top_level);
  for (const TermId result : program_.results)
    visit(result);
  const auto equations = llvm::to_vector(llvm::seq<std::uint32_t>(calls_.size()));
  for (support::Component& component : support::components_of(calls_, equations)) {
    std::ranges::sort(component.members);
    Group group{.recursive = component.has_cycle};
    for (const std::uint32_t member : component.members)
      group.equations.push_back({member});
    program_.declarations[program_.equations[group.equations.front()].declaration].groups.push_back(
        group);
  }
}

/// Leaves the declaration's functions in scope.
void Resolver::declare(DeclarationId declaration) {
  const std::vector<EquationId>& equations = program_.declarations[declaration].equations;
  for (const EquationId id : equations) {
    const Name& name = program_.equations[id].name;
    if (const Meaning* const other = scope_.find(name.text);
        other != nullptr && program_.equations[other->equation].declaration == declaration)
      error(name.span, fmt::format("this is a second equation for {}", quote(name.text)))
          .note("the other one is here", program_.equations[other->equation].name.span)
          .help("a function has one equation; tell its cases apart with `if`");
    scope_.bind(name.text, {id, std::nullopt});
  }
  for (const EquationId id : equations) {
    callers_[declaration] = id;
    visit(id);
  }
  callers_[declaration] = {};
}

void Resolver::visit(EquationId id) {
  const Equation& equation = program_.equations[id];
  const std::size_t outer_scope = scope_.size();
  for (std::uint32_t index = 0; index < equation.parameters.size(); ++index) {
    const Name& name = equation.parameters[index];
    if (const Meaning* const other = scope_.find(name.text);
        other != nullptr && other->equation == id && other->parameter)
      error(name.span, fmt::format("{} has two parameters named {}", quote(equation.name.text),
                                   quote(name.text)));
    scope_.bind(name.text, {id, index});
  }
  if (equation.body.valid())
    visit(equation.body);
  scope_.shrink(outer_scope);
}

void Resolver::visit(TermId term) {
  support::match(
      program_.terms[term].node,
      [&](Call& call) {
        for (const TermId argument : call.arguments)
          visit(argument);
        resolve_call(program_.terms[term], call);
      },
      [&](Binary& binary) {
        visit(binary.left);
        visit(binary.right);
      },
      [&](If& conditional) {
        visit(conditional.test);
        visit(conditional.zero);
        visit(conditional.otherwise);
      },
      [&](Let& let) {
        const std::size_t outer_scope = scope_.size();
        declare(let.declaration);
        visit(let.body);
        scope_.shrink(outer_scope);
      },
      [](support::OneOf<Number, Variable> auto& /*leaf*/) {});
}

/// A name with brackets is a function, even where a parameter has the same name.
void Resolver::resolve_call(Term& term, Call& call) {
  for (const Meaning& meaning : llvm::reverse(scope_.meanings(call.name.text))) {
    if (!meaning.parameter) {
      call.equation = meaning.equation;
      check_arity(term, call);
      if (const EquationId caller = callers_[program_.equations[call.equation].declaration];
          caller.valid())
        calls_[caller.index].push_back(call.equation.index);
      return;
    }
    if (!call.has_brackets) {
      term.node = Variable{meaning.equation, *meaning.parameter};
      return;
    }
  }
  report_unknown(call);
}

void Resolver::check_arity(const Term& term, const Call& call) {
  const Equation& callee = program_.equations[call.equation];
  if (!callee.body.valid() || callee.parameters.size() == call.arguments.size())
    return;
  support::Diagnostic& report =
      error(term.span, fmt::format("{} takes {}, but is given {}", quote(call.name.text),
                                   support::counted(callee.parameters.size(), "argument"),
                                   call.arguments.size()))
          .note("its equation is here", callee.name.span);
  if (!call.has_brackets)
    report.help("a function is not a value in REC; its arguments go in brackets, as in `f(x, y)`");
}

void Resolver::report_unknown(const Call& call) {
  if (scope_.find(call.name.text) != nullptr) {
    error(call.name.span, quote(call.name.text) + " is a parameter, so it cannot be called")
        .help("parameters are integers; for a product write `x * (…)`");
    return;
  }
  support::reject_if_flooded(diagnostics_);
  support::Diagnostic& report = diagnostics_.undefined(call.name.span, call.name.text);
  report.note(call.has_brackets ? "it has no equation"
                                : "it is no parameter here, and has no equation");
  if (llvm::is_contained({"fn", "fun", "lambda"}, call.name.text))
    report.help(std::string(advice_on_functions));
  else
    report.suggest(scope_.nearest(call.name.text));
}

support::Diagnostic& Resolver::error(support::Span where, std::string message) {
  support::reject_if_flooded(diagnostics_);
  return diagnostics_.error(where, std::move(message));
}

} // namespace

void resolve(Program& program, support::Diagnostics& diagnostics) {
  Resolver(program, diagnostics).run();
}

} // namespace pcfc::rec
