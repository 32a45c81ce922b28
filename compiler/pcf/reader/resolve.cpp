// Finds what each name means, and makes the checks that need no types.
#include "pcf/reader/reader.h"

#include "pcf/reader/missing_constructs.h"
#include "support/match.h"
#include "support/recovery.h"
#include "support/scope.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>

#include <algorithm>
#include <optional>

namespace pcfc::pcf {
namespace {

using support::quote;
using support::Span;

void insert_rec(const Binding& binding, const Binder& binder, support::Diagnostic& error) {
  // A bare definition starts with its name.
  if (binding.keywords == binder.span)
    error.insert(binding.keywords.begin, "let rec ");
  else
    error.insert(binding.keywords.end, " rec");
}

class Resolver {
public:
  Resolver(Program& program, support::Diagnostics& diagnostics, ResolveOptions options)
      : program_(program), diagnostics_(diagnostics), options_(options) {}

  void run();

private:
  using Binders = std::vector<BinderId>;

  void visit(TermId term);
  void visit_under(const Binders& binders, TermId term);
  void define(BindingId id);
  void bind(const Binders& binders);

  void look_up(TermId term, const std::string& name);
  Constant spelt(Primitive primitive, std::string other_spelling);
  void check_constant(Primitive primitive, std::string_view spelling, Span where);
  [[nodiscard]] std::optional<Primitive> primitive_named(std::string_view name) const;
  [[nodiscard]] bool names_zero(std::string_view name) const;
  [[nodiscard]] bool has_z_and_s() const { return program_.has_braces || program_.applies_s; }
  void refuse_zero_as_test(TermId function);
  void report_unbound(const std::string& name, Span where);
  bool explain_by_definition(const std::string& name, Span where, support::Diagnostic& error) const;
  [[nodiscard]] const Binder* nearest_binder(const std::string& name, Span where) const;
  bool report_equation(TermId result);
  [[nodiscard]] bool is_defined(const std::string& name) const;
  void check_total(std::string_view construct, Span where);

  Program& program_;
  support::Diagnostics& diagnostics_;
  ResolveOptions options_;
  support::Scope<BinderId> scope_;
  /// The plain `let`s whose values are being visited.
  std::vector<BindingId> being_defined_;
  Item* item_ = nullptr;
  llvm::StringMap<BinderId> free_in_item_;
  /// The later items may use those definitions, so they must agree on these variables.
  llvm::StringMap<BinderId> free_in_definitions_;
};

void Resolver::run() {
  try {
    for (Item& item : program_.items) {
      item_ = &item;
      free_in_item_.clear();
      support::match(
          item.node, [&](BindingId binding) { define(binding); },
          [&](Result result) {
            if (!report_equation(result.term))
              visit(result.term);
          });
    }
  } catch (const support::Rejected&) {
    program_.unread.push_back(join(item_->span, program_.items.back().span));
  }
}

void Resolver::visit(TermId term) {
  const Node node = program_.terms[term].node;
  const Span span = program_.terms[term].span;
  support::match(
      node,
      [&](Unresolved unresolved) {
        if (unresolved.name.valid())
          look_up(term, std::string(program_.names[unresolved.name]));
      },
      [&](Constant constant) {
        check_constant(constant.primitive, constant.primitive == Primitive::bottom ? "⊥" : "fix",
                       span);
        if (constant.primitive == Primitive::fix)
          program_.terms[term].node = spelt(Primitive::fix, "(fix)");
      },
      [&](Function function) {
        visit_under(program_.binders_of(function.parameter), function.body);
      },
      [&](Recursor recursor) {
        visit(recursor.count);
        visit(recursor.zero);
        Binders binders = program_.binders_of(recursor.predecessor);
        if (recursor.result.valid())
          binders.push_back(recursor.result);
        visit_under(binders, recursor.positive);
      },
      [&](Let let) {
        const std::size_t outer_scope = scope_.size();
        define(let.binding);
        visit(let.body);
        scope_.shrink(outer_scope);
      },
      [&](Apply apply) {
        refuse_zero_as_test(apply.function);
        visit(apply.function);
        visit(apply.argument);
      },
      [&](support::OneOf<Variable, Number, Pair, Binary, If, Annotated> auto /*binds_nothing*/) {
        for (const TermId child : program_.children(term))
          visit(child);
      });
}

void Resolver::visit_under(const Binders& binders, TermId term) {
  const std::size_t outer_scope = scope_.size();
  bind(binders);
  visit(term);
  scope_.shrink(outer_scope);
}

/// Leaves the binding's names in scope.
void Resolver::define(BindingId id) {
  const Binding& binding = program_.bindings[id];
  Binders binders;
  for (const Clause& clause : binding.clauses)
    llvm::append_range(binders, program_.binders_of(clause.pattern));
  if (binding.recursive) {
    check_total("let rec", binding.keywords);
    bind(binders);
    for (const Clause& clause : binding.clauses)
      visit(clause.value);
  } else {
    being_defined_.push_back(id);
    visit(binding.clauses.front().value);
    being_defined_.pop_back();
    bind(binders);
  }
}

void Resolver::bind(const Binders& binders) {
  llvm::SmallDenseMap<llvm::StringRef, Span> seen;
  for (const BinderId id : binders) {
    const Binder& binder = program_.binders[id];
    if (binder.name == "_")
      continue;
    scope_.bind(binder.name, id);
    if (const auto [first, is_new] = seen.try_emplace(binder.name, binder.span); !is_new) {
      diagnostics_.error(binder.span, fmt::format("{} is bound twice here", quote(binder.name)))
          .note("it is first bound here", first->second);
      support::reject_if_flooded(diagnostics_);
    }
  }
}

void Resolver::look_up(TermId term, const std::string& name) {
  auto& [node, span] = program_.terms[term];
  if (const BinderId* const binder = scope_.find(name)) {
    node = Variable{*binder};
  } else if (const std::optional<Primitive> primitive = primitive_named(name)) {
    // `s` is predefined by other terms of the file, which may not be shown with this one.
    std::string spelling = name == "s" ? "succ" : name;
    while (scope_.find(spelling) != nullptr)
      spelling += '\'';
    node = spelt(*primitive, std::move(spelling));
    check_constant(*primitive, name, span);
  } else if (names_zero(name)) {
    node = Number{program_.numerals.add(0)};
  } else if (options_.open && name != "_") {
    BinderId& free = free_in_item_[name];
    if (!free.valid()) {
      const BinderId shared = free_in_definitions_.lookup(name);
      free = item_->free_variables.emplace_back(
          shared.valid() ? shared : program_.binders.add({name, span}));
    }
    if (std::holds_alternative<BindingId>(item_->node))
      free_in_definitions_[name] = free;
    node = Variable{free};
  } else {
    item_->has_undefined_name = true;
    report_unbound(name, span);
    support::reject_if_flooded(diagnostics_);
  }
}

Constant Resolver::spelt(Primitive primitive, std::string other_spelling) {
  if (scope_.find(spelling_of(primitive)) == nullptr)
    return {primitive};
  return {.primitive = primitive, .spelling = program_.names.add(std::move(other_spelling))};
}

void Resolver::check_constant(Primitive primitive, std::string_view spelling, Span where) {
  if (primitive == Primitive::fix || primitive == Primitive::bottom)
    check_total(spelling, where);
  if (primitive == Primitive::print && !program_.first_print)
    program_.first_print = where;
}

std::optional<Primitive> Resolver::primitive_named(std::string_view name) const {
  if (name == "S" || name == "suc" || (has_z_and_s() && name == "s"))
    return Primitive::succ;
  // Primes give a constant a name that no definition has taken.
  const auto found =
      std::ranges::find(primitive_names, std::string_view(llvm::StringRef(name).rtrim('\'')));
  if (found == primitive_names.end())
    return std::nullopt;
  return static_cast<Primitive>(found - primitive_names.begin());
}

bool Resolver::names_zero(std::string_view name) const {
  return name == "Z" || name == "zero" || (has_z_and_s() && name == "z");
}

void Resolver::refuse_zero_as_test(TermId function) {
  const auto* const head = program_.as<Unresolved>(function);
  if (head == nullptr || !head->name.valid() || program_.names[head->name] != "zero" ||
      scope_.find("zero") != nullptr)
    return;
  item_->has_undefined_name = true;
  diagnostics_.error(program_.terms[function].span, "`zero` is the number 0, and not a test")
      .help("write `iszero n`, or `n == 0`");
  support::reject_if_flooded(diagnostics_);
}

void Resolver::report_unbound(const std::string& name, Span where) {
  if (name == "_") {
    diagnostics_.error(where, "`_` is not a term").help("give the parameter a name to use it");
    return;
  }
  support::Diagnostic& error = diagnostics_.undefined(where, name);
  if (explain_by_definition(name, where, error))
    return;
  support::NearestName nearest = scope_.nearest(name);
  if (const Binder* const binder = nearest_binder(name, where)) {
    error.note(quote(name) + " is out of scope: this is where it is bound", binder->span);
    // A local of another item may be a coincidence, and the name misspelt all the same.
    if (binder->span.begin >= item_->span.begin && binder->span.end <= item_->span.end)
      return;
  } else {
    for (const std::string_view predefined : primitive_names)
      nearest.consider(predefined);
  }
  if (const std::optional<MissingConstruct> missing = missing_construct(name))
    error.help(fmt::format("{}: {}", missing->lack, missing->advice));
  if (name == "z" || name == "s")
    error.help("`z` and `s` mean 0 and `succ` only in a file that writes `s(…)` with no space, or "
               "has branches in braces");
  error.suggest(nearest);
}

/// Explains a name that is being defined, or is defined further down.
bool Resolver::explain_by_definition(const std::string& name, Span where,
                                     support::Diagnostic& error) const {
  const auto definer = [&](BindingId binding) -> const Binder* {
    for (const Clause& clause : program_.bindings[binding].clauses)
      for (const BinderId binder : program_.binders_of(clause.pattern))
        if (program_.binders[binder].name == name)
          return &program_.binders[binder];
    return nullptr;
  };
  const auto takes_it_as_argument = [&](const Term& term) {
    const auto* const apply = std::get_if<Apply>(&term.node);
    return apply != nullptr && program_.terms[apply->argument].span == where;
  };
  for (const BindingId binding : llvm::reverse(being_defined_))
    if (const Binder* binder = definer(binding)) {
      error.note("this definition cannot see its own name", binder->span)
          .help(fmt::format("to make it recursive, write {}", quote("let rec " + name)));
      insert_rec(program_.bindings[binding], *binder, error);
      if (llvm::any_of(program_.terms, takes_it_as_argument))
        error.help("if a new item starts here, put it in the first column or after `;`");
      return true;
    }
  for (const Item& item : program_.items)
    if (const auto* binding = std::get_if<BindingId>(&item.node))
      if (const Binder* binder = definer(*binding)) {
        error.note("it is defined further down", binder->span)
            .help("move that definition up, or join the two with `let rec … and …`");
        return true;
      }
  return false;
}

/// The last binder of `name` up to the end of this item, in whatever scope.
const Binder* Resolver::nearest_binder(const std::string& name, Span where) const {
  const Binder* found = nullptr;
  for (const Binder& binder : program_.binders)
    if (binder.name == name && binder.span.end <= item_->span.end &&
        (found == nullptr || found->span.begin < item_->span.begin ||
         binder.span.end <= where.begin))
      found = &binder;
  return found;
}

/// `f x = t` reads as a comparison, but where `f` is new it was meant to define it.
/// The item then does, with every type, so that the uses of `f` cause no more errors.
bool Resolver::report_equation(TermId result) {
  const auto* comparison = program_.as<Binary>(result);
  while (comparison != nullptr && precedence_of(comparison->op) < Precedence::comparison)
    comparison = program_.as<Binary>(comparison->left);
  if (comparison == nullptr || comparison->op != Operator::equal)
    return false;
  const auto* call = program_.as<Apply>(comparison->left);
  if (call == nullptr)
    return false;
  const auto* parameter = program_.as<Unresolved>(call->argument);
  if (parameter == nullptr || is_defined(program_.names[parameter->name]))
    return false;
  const Span left_side = program_.terms[comparison->left].span;
  while (const auto* inner = program_.as<Apply>(call->function))
    call = inner;
  const auto* head = program_.as<Unresolved>(call->function);
  if (head == nullptr || is_defined(program_.names[head->name]))
    return false;

  const std::string& name = program_.names[head->name];
  diagnostics_.undefined(left_side, name)
      .help("a definition with parameters starts with `let`, or with `let rec` if it is recursive")
      .insert(left_side.begin, "let ");
  support::reject_if_flooded(diagnostics_);
  bind({program_.binders.add({name, left_side})});
  program_.terms[result].node = Unresolved{};
  program_.unread.push_back(item_->span);
  return true;
}

bool Resolver::is_defined(const std::string& name) const {
  return scope_.find(name) != nullptr || primitive_named(name) || names_zero(name);
}

void Resolver::check_total(std::string_view construct, Span where) {
  if (!options_.total)
    return;
  diagnostics_.error(where, fmt::format("`{}` may not terminate, so --total rejects it", construct))
      .help("count down with the recursor: `rec n { z => … | s x with y => … }`");
  support::reject_if_flooded(diagnostics_);
}

} // namespace

void resolve(Program& program, support::Diagnostics& diagnostics, ResolveOptions options) {
  Resolver(program, diagnostics, options).run();
}

} // namespace pcfc::pcf
