// Closed reduction: Tables 1 and 4, and the two rules of the minimiser in section 3.2.
#include "semantics/derived.h"
#include "semantics/engines.h"
#include "semantics/show.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace pcfc::semantics {
namespace {

using Step = std::optional<Contraction>;

Step contract_rec(const Term& rec) {
  const Parts& parts = rec->parts;
  if (parts[0]->form != Form::pair || !parts[2]->is_closed() || !parts[3]->is_closed())
    return std::nullopt;
  const Term& count = parts[0]->parts[0];
  const Term& second = parts[0]->parts[1];
  if (is_zero(count) && second->is_closed())
    return Contraction{"Rec_0", parts[1]};
  if (const Term rest = predecessor(count))
    return Contraction{"Rec_S", apply(parts[2], next_recursor(rec, rest, second))};
  return std::nullopt;
}

Step contract_iter(const Term& count, const Term& base, const Term& step) {
  if (!step->is_closed())
    return std::nullopt;
  if (is_zero(count))
    return Contraction{"Iter_0", base};
  if (const Term rest = predecessor(count))
    return Contraction{"Iter_S", apply(step, make(Form::iter, {rest, base, step}))};
  return std::nullopt;
}

Step contract_mu(const Term& test, const Term& candidate, const Term& function) {
  if (!function->is_closed())
    return std::nullopt;
  if (is_zero(test))
    return Contraction{"Mu_0", candidate};
  if (!predecessor(test) || !test->is_closed() || !candidate->is_closed())
    return std::nullopt;
  const Term next = make(Form::successor, {candidate});
  return Contraction{"Mu_S", make(Form::mu, {apply(function, next), next, function})};
}

/// A term with a hole in place of one part.
struct Context {
  Term term;
  std::size_t hole;

  [[nodiscard]] Term plug(const Term& part) const {
    Parts parts = term->parts;
    parts[hole] = part;
    return remake(term, std::move(parts));
  }
};

Term plug(llvm::ArrayRef<Context> contexts, Term focus) {
  for (const Context& context : llvm::reverse(contexts))
    focus = context.plug(focus);
  return focus;
}

/// The whole term, or of a deep one the nearest levels around the focus.
std::string show_whole(Term focus, llvm::ArrayRef<Context> contexts, unsigned columns) {
  constexpr std::size_t most_levels = 12;
  focus = plug(contexts.take_back(most_levels), focus);
  return contexts.size() > most_levels ? "… " + show(focus, columns - 2) : show(focus, columns);
}

/// The iterator and the minimiser have the paper's rules, which allow some open operands.
Step contract_derived(const DerivedForm& form, std::uint64_t most_bits) {
  const Parts& operands = form.operands;
  if (form.rule() == "iter" || form.rule() == "mu")
    return (form.rule() == "mu" ? contract_mu : contract_iter)(operands[0], operands[1],
                                                               operands[2]);
  const Term reduct = form.reduct(most_bits);
  return reduct ? Step({form.rule(), reduct}) : std::nullopt;
}

} // namespace

Step contract(const Term& term, std::uint64_t most_bits) {
  if (const std::optional<DerivedForm> form = DerivedForm::of(term))
    return contract_derived(*form, most_bits);
  const Parts& parts = term->parts;
  switch (term->form) {
  case Form::apply:
    if (parts[0]->form == Form::lambda && parts[1]->is_closed())
      return Contraction{"Beta", substitute(parts[0]->parts[0], parts[0]->binders[0], parts[1])};
    return std::nullopt;
  case Form::let:
    if (parts[0]->form == Form::pair && parts[0]->is_closed())
      return Contraction{"Let", substitute_pair(term, parts[0])};
    return std::nullopt;
  case Form::rec: return contract_rec(term);
  case Form::iter: return contract_iter(parts[0], parts[1], parts[2]);
  case Form::mu: return contract_mu(parts[0], parts[1], parts[2]);
  case Form::put:
    return is_value(parts[0]) ? Step({"Put", next_put(term, parts[0])}) : std::nullopt;
  default: return std::nullopt;
  }
}

Term normalize(Term term, support::Stepper& stepper, Reach reach, ContractionWatcher watcher) {
  std::vector<Context> contexts;
  const auto go_up = [&] {
    term = contexts.back().plug(term);
    contexts.pop_back();
  };
  while (true) {
    if (const Step step = contract(term, stepper.most_bits())) {
      if (watcher) {
        // The same node may stand in other places too.
        const Term redex = make(Form::cell, {term});
        watcher(step->rule, plug(contexts, redex), redex);
      }
      enter(stepper, term);
      term = step->reduct;
      stepper.step(step->rule,
                   [&](unsigned columns) { return show_whole(term, contexts, columns); });
      // A step keeps the free variables, and no rule looks more than two levels down, but for
      // those of derived forms.
      for (int level = 0; (level < 2 || watcher) && !contexts.empty(); ++level)
        go_up();
      continue;
    }
    const auto* const next =
        std::ranges::find_if(term->parts, [](const Term& part) { return !part->is_normal; });
    if (next != term->parts.end() && (reach == Reach::everywhere || term->form != Form::lambda)) {
      contexts.push_back({term, static_cast<std::size_t>(next - term->parts.begin())});
      check_stack(contexts.size());
      term = *next;
      continue;
    }
    term->is_normal = true;
    if (contexts.empty())
      return term;
    go_up();
  }
}

} // namespace pcfc::semantics
