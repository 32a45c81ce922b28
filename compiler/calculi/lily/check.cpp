// The typing rules of Figure 1.
#include "calculi/lily/lily.h"

#include "calculi/lily/context.h"
#include "calculi/lily/print.h"
#include "support/match.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/StringMap.h>

#include <utility>

namespace pcfc::calculi::lily {
namespace {

using support::Span;

struct Typed {
  Term term;
  Type type = nullptr;
};

/// What earlier items have named. The type is null where the item had an error, so that its uses
/// cause no more.
struct Globals {
  llvm::StringMap<Type> abbreviations;
  llvm::StringMap<Typed> definitions;
};

/// Checks one item. An error in a name or a type throws Rejected.
class Checker {
public:
  Checker(const syntax::Program& syntax, const Globals& globals, Program& program,
          support::Diagnostics& diagnostics)
      : syntax_(syntax), globals_(globals), program_(program), terms_(program.terms),
        types_(program.types), diagnostics_(diagnostics), context_(types_, diagnostics) {}

  Type resolve(syntax::TypeId id) {
    return support::match(
        syntax_.types[id].shape, [&](const syntax::Name& name) { return named_type(name); },
        [&](const syntax::ArrowType& node) {
          const Type from = resolve(node.from);
          return types_.arrow(from, resolve(node.to));
        },
        [&](const syntax::BangType& node) { return types_.bang(resolve(node.body)); },
        [&](const syntax::ForallType& node) {
          context_.type_variables().bind(node.variable.text);
          const Type body = resolve(node.body);
          context_.type_variables().unbind();
          return types_.forall(node.variable.text, body);
        });
  }

  Typed infer(syntax::TermId id) {
    const syntax::Term& term = syntax_.terms[id];
    return std::visit([&](const auto& node) { return this->rule(node, term.span); }, term.shape);
  }

  /// Sets `known` as soon as the definition's type is known.
  Term define(const syntax::Definition& definition, Type& known) {
    defined_ = definition.name.text;
    if (definition.type.valid())
      known = resolve(definition.type);
    const Typed body = infer(definition.term);
    if (known == nullptr)
      known = body.type;
    else
      require_declared(known, definition.type, body.type, definition.term);
    return body.term;
  }

private:
  //  Γ; x : σ ⊢ x : σ        Γ, x : σ; − ⊢ x : σ
  Typed rule(const syntax::Name& name, Span /*span*/) {
    if (const std::optional<Context::Use> use = context_.use(name))
      return {terms_.make(Variable{use->index}), use->type};
    const auto definition = globals_.definitions.find(name.text);
    if (definition == globals_.definitions.end())
      reject_unbound_variable(name);
    if (definition->second.type == nullptr)
      throw support::Rejected();
    return definition->second;
  }

  //  Γ; Δ, x : σ ⊢ t : τ  gives  Γ; Δ ⊢ \x : σ. t : σ -o τ
  Typed rule(const syntax::Lambda& node, Span /*span*/) {
    const Type sigma = resolve(node.type);
    const Typed t = infer_under(node.variable, sigma, Zone::linear, node.body);
    return {terms_.make(Lambda{keep(node.variable), sigma, t.term}), types_.arrow(sigma, t.type)};
  }

  //  Γ; Δ ⊢ s : σ -o τ  and  Γ; Δ' ⊢ t : σ  give  Γ; Δ, Δ' ⊢ s t : τ
  Typed rule(const syntax::Apply& node, Span /*span*/) {
    const Typed s = infer(node.function);
    const auto* arrow = s.type->as<Arrow>();
    if (arrow == nullptr)
      reject_form(node.function, s.type, "a function");
    const Typed t = infer(node.argument);
    if (!same(arrow->from, t.type))
      reject_argument(node, s.type, t.type);
    return {terms_.make(Apply{s.term, t.term}), arrow->to};
  }

  //  Γ; − ⊢ t : τ  gives  Γ; − ⊢ !t : !τ
  Typed rule(const syntax::Thunk& node, Span span) {
    context_.hide_linear("a thunk", span);
    const Typed t = infer(node.body);
    context_.show_linear();
    return {terms_.make(Thunk{t.term}), types_.bang(t.type)};
  }

  //  Γ; Δ ⊢ s : !σ  and  Γ, x : σ; Δ' ⊢ t : τ  give  Γ; Δ, Δ' ⊢ let !x = s in t : τ
  Typed rule(const syntax::Let& node, Span /*span*/) {
    const Typed s = infer(node.subject);
    const auto* bang = s.type->as<Bang>();
    if (bang == nullptr)
      reject_form(node.subject, s.type, "a thunk");
    const Typed t = infer_under(node.variable, bang->body, Zone::intuitionistic, node.body);
    return {terms_.make(Let{keep(node.variable), s.term, t.term, node.variable.span}), t.type};
  }

  //  Γ; Δ ⊢ t : τ  gives  Γ; Δ ⊢ /\α. t : forall α. τ.  As an index, α is not free in Γ or Δ.
  Typed rule(const syntax::TypeLambda& node, Span /*span*/) {
    context_.type_variables().bind(node.variable.text);
    const Typed t = infer(node.body);
    context_.type_variables().unbind();
    return {terms_.make(TypeLambda{keep(node.variable), t.term}),
            types_.forall(node.variable.text, t.type)};
  }

  //  Γ; Δ ⊢ t : forall α. τ  gives  Γ; Δ ⊢ t [σ] : τ[σ/α]
  Typed rule(const syntax::TypeApply& node, Span /*span*/) {
    const Typed t = infer(node.function);
    const auto* forall = t.type->as<Forall>();
    if (forall == nullptr)
      reject_form(node.function, t.type, "a polymorphic term");
    const Type sigma = resolve(node.argument);
    return {terms_.make(TypeApply{t.term, sigma}), types_.substitute(forall->body, sigma)};
  }

  //  Γ, x : σ; − ⊢ t : σ  gives  Γ; − ⊢ rec x : σ. t : σ
  Typed rule(const syntax::Rec& node, Span span) {
    const Type sigma = resolve(node.type);
    context_.hide_linear("a `rec`", span);
    const Typed t = infer_under(node.variable, sigma, Zone::intuitionistic, node.body);
    context_.show_linear();
    require_declared(sigma, node.type, t.type, node.body);
    return {terms_.make(Rec{keep(node.variable), sigma, t.term, node.variable.span}), sigma};
  }

  Typed infer_under(const syntax::Name& variable, Type type, Zone zone, syntax::TermId body) {
    context_.bind(variable, type, zone);
    Typed result = infer(body);
    context_.unbind();
    return result;
  }

  Type named_type(const syntax::Name& name) {
    if (const auto index = context_.type_variables().index_of(name.text))
      return types_.variable(*index);
    const auto abbreviation = globals_.abbreviations.find(name.text);
    if (abbreviation == globals_.abbreviations.end())
      reject_unbound_type(name);
    if (abbreviation->second == nullptr)
      throw support::Rejected();
    return abbreviation->second;
  }

  std::string_view keep(const syntax::Name& name) { return terms_.intern(name.text); }

  // The messages.

  void require_declared(Type declared, syntax::TypeId where, Type found, syntax::TermId term) {
    if (same(declared, found))
      return;
    report_mismatch(term, declared, found)
        .note("the expected type is declared here", syntax_.types[where].span);
    throw support::Rejected();
  }

  [[noreturn]] void reject_argument(const syntax::Apply& node, Type function, Type argument) {
    report_mismatch(node.argument, function->as<Arrow>()->from, argument)
        .note(fmt::format("it is passed to this function, of type {}", show(function)),
              syntax_.terms[node.function].span);
    throw support::Rejected();
  }

  support::Diagnostic& report_mismatch(syntax::TermId term, Type expected, Type found) {
    support::Diagnostic& error = diagnostics_.error(
        syntax_.terms[term].span,
        fmt::format("expected type {}, but this has type {}", show(expected), show(found)));
    if (const auto* bang = expected->as<Bang>(); bang != nullptr && same(bang->body, found))
      return error.help("make it a thunk with `!`");
    if (const auto* bang = found->as<Bang>(); bang != nullptr && same(bang->body, expected))
      return error.help(std::string(opening_help));
    return error;
  }

  [[noreturn]] void reject_form(syntax::TermId term, Type found, std::string_view expected) {
    support::Diagnostic& error =
        diagnostics_.error(syntax_.terms[term].span,
                           fmt::format("expected {}, but this has type {}", expected, show(found)));
    if (found->as<Bang>() != nullptr)
      error.help(std::string(opening_help));
    else if (found->as<Forall>() != nullptr)
      error.help("give it a type first, as in `t [T]`");
    throw support::Rejected();
  }

  [[noreturn]] void reject_unbound_variable(const syntax::Name& name) {
    support::Diagnostic& error = diagnostics_.undefined(name.span, name.text);
    if (name.text == defined_)
      error.help(fmt::format("a `def` cannot refer to itself: write {}",
                             support::quote(fmt::format("rec {} : T. …", name.text))));
    else if (context_.type_variables().index_of(name.text) ||
             globals_.abbreviations.contains(name.text))
      error.help(fmt::format("a type is passed in square brackets: {}",
                             support::quote(fmt::format("[{}]", name.text))));
    else
      error.suggest(nearest(name, context_.variables(), globals_.definitions));
    throw support::Rejected();
  }

  [[noreturn]] void reject_unbound_type(const syntax::Name& name) {
    diagnostics_
        .error(name.span, fmt::format("the type {} is not defined", support::quote(name.text)))
        .suggest(nearest(name, context_.type_variables(), globals_.abbreviations),
                 R"(bind it with `/\` or `forall`, or define it with `type`)");
    throw support::Rejected();
  }

  support::NearestName nearest(const syntax::Name& name, const Scope& locals,
                               const auto& globals) const {
    // Each search reads every name, so a file full of errors would take quadratic time.
    constexpr std::size_t most_searches = 100;
    if (diagnostics_.all().size() > most_searches)
      return support::NearestName(name.text);
    support::NearestName search = locals.nearest(name.text);
    for (const auto& global : globals)
      search.consider(global.first());
    return search;
  }

  std::string show(Type type) {
    constexpr std::size_t longest = 80;
    const auto names = context_.type_variables().names();
    return fmt::format("`{}`", print(type, {.room = Room::columns(longest),
                                            .abbreviations = &program_.abbreviations,
                                            .type_variables = names}));
  }

  static constexpr std::string_view opening_help = "open the thunk first, with `let !x = … in`";

  const syntax::Program& syntax_;
  const Globals& globals_;
  const Program& program_;
  Terms& terms_;
  Types& types_;
  support::Diagnostics& diagnostics_;
  Context context_;
  std::string_view defined_;
};

class ProgramChecker {
public:
  ProgramChecker(const syntax::Program& syntax, Program& program, support::Diagnostics& diagnostics)
      : syntax_(syntax), program_(program), diagnostics_(diagnostics) {}

  void operator()(const syntax::Abbreviation& item) {
    Type type = nullptr;
    attempt(item.name.span, [&](Checker& checker) { type = checker.resolve(item.type); });
    if (const Type hidden = std::exchange(globals_.abbreviations[item.name.text], type))
      program_.abbreviations.erase(hidden->nameless);
    if (type != nullptr)
      program_.abbreviations.try_emplace(type->nameless, program_.terms.intern(item.name.text));
  }

  void operator()(const syntax::Definition& item) {
    // After an error the annotation still serves to check the uses, and any term will do for them.
    Typed defined{program_.terms.make(Zero{})};
    attempt(item.name.span,
            [&](Checker& checker) { defined.term = checker.define(item, defined.type); });
    globals_.definitions[item.name.text] = defined;
    program_.items.push_back(
        {program_.terms.intern(item.name.text), defined.term, defined.type, item.name.span});
  }

  void operator()(const syntax::Result& item) {
    const Span span = syntax_.terms[item.term].span;
    attempt(span, [&](Checker& checker) {
      const Typed result = checker.infer(item.term);
      program_.items.push_back({{}, result.term, result.type, span});
      program_.results.push_back(program_.items.back());
    });
  }

private:
  void attempt(Span item, llvm::function_ref<void(Checker&)> work) {
    Checker checker(syntax_, globals_, program_, diagnostics_);
    try {
      work(checker);
    } catch (const support::Rejected&) {
      return; // The reason has been reported, and the next item may have another.
    } catch (const support::Failure& limit) {
      diagnostics_.reject(item, limit.what());
    }
  }

  const syntax::Program& syntax_;
  Program& program_;
  support::Diagnostics& diagnostics_;
  Globals globals_;
};

} // namespace

std::unique_ptr<Program> check(const syntax::Program& syntax, support::Diagnostics& diagnostics) {
  auto program = std::make_unique<Program>();
  ProgramChecker checker(syntax, *program, diagnostics);
  for (const syntax::Item& item : syntax.items)
    std::visit(checker, item);
  diagnostics.reject_if_errors();
  if (program->items.empty())
    diagnostics.reject({}, "the program is empty: it has no term and no `def`");
  if (program->results.empty())
    program->results.push_back(program->items.back());
  return program;
}

} // namespace pcfc::calculi::lily
