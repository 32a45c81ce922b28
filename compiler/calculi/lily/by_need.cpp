#include "calculi/lily/by_need.h"

#include "calculi/lily/print.h"
#include "support/match.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::calculi::lily {

Term NeedMachine::run(Term term) {
  term_ = std::move(term);
  while (!is_value(term_) || !stack_.empty()) {
    if (is_value(term_))
      resume();
    else
      analyse();
    check_size(stack_.size());
    if (program_.terms.live() + heap_.size() >= next_collection_)
      collect_garbage();
  }
  return std::move(term_);
}

/// The rules for a term that is not a value.
void NeedMachine::analyse() {
  const Term term = term_;
  if (const auto* node = term.as<Apply>()) { // (S, s t, H) → (S ⟨(−) t⟩, s, H)
    step("1:app");
    stack_.emplace_back(ArgumentFrame{node->argument});
    term_ = node->function;
  } else if (const auto* node = term.as<Let>()) { // → (S ⟨let !x = (−) in t⟩, s, H)
    step("2:let");
    stack_.emplace_back(LetFrame{node->name, node->body, node->span});
    term_ = node->subject;
  } else if (const auto* node = term.as<TypeApply>()) { // (S, t [σ], H) → (S ⟨(−) [σ]⟩, t, H)
    step("3:inst");
    stack_.emplace_back(TypeFrame{node->argument});
    term_ = node->function;
  } else if (const auto* node = term.as<Rec>()) { // (S, rec x : σ. t, H) → (S ⟨x⟩, t, [x ↦ t]H)
    step("4:rec");
    const Term x = allocate(node->name, node->span, term);
    stack_.emplace_back(UpdateFrame{x});
    term_ = substitute(node->body, x);
  } else { // (S, x, H) → (S ⟨x⟩, H(x), H)
    stepper_.enter(term.as<Location>()->span);
    step("8:var");
    // If x is on the stack already, the figure comes back to it for ever.
    if (!cell(term))
      throw support::Failure(support::ExitStatus::exhausted,
                             fmt::format("a loop was detected: {} needs its own value",
                                         support::quote(term.as<Location>()->name)));
    stack_.emplace_back(UpdateFrame{term});
    term_ = std::exchange(cell(term), Term());
  }
}

/// The rules for a value, which meets the top frame.
void NeedMachine::resume() {
  support::match(
      stack_.back(),
      [&](const ArgumentFrame& frame) { // (S ⟨(−) t⟩, \x : σ. s, H) → (S, s[t/x], H)
        step("5:beta");
        term_ = substitute(term_.as<Lambda>()->body, frame.argument);
      },
      [&](const LetFrame& frame) { // (S ⟨let !x = (−) in t⟩, !s, H) → (S, t, [x ↦ s]H)
        step("6:bind");
        const Term x = allocate(frame.name, frame.span, term_.as<Thunk>()->body);
        cell(x) = term_.as<Thunk>()->body;
        term_ = substitute(frame.body, x);
      },
      [&](const TypeFrame& frame) { // (S ⟨(−) [σ]⟩, /\α. t, H) → (S, t[σ/α], H)
        step("7:type");
        term_ = substitute(term_.as<TypeLambda>()->body, frame.argument, program_.types);
      },
      [&](const UpdateFrame& frame) { // (S ⟨x⟩, v, H) → (S, v, H[v/x])
        step("9:store");
        cell(frame.location) = term_;
      });
  stack_.pop_back();
}

void NeedMachine::step(std::string_view rule) {
  stepper_.step(rule, [&](unsigned columns) { return state(columns); });
}

Term NeedMachine::allocate(std::string_view name, support::Span span, const Term& origin) {
  return program_.terms.make(
      Location{next_address_++, name, origins_ == Origins::kept ? origin : Term(), span});
}

/// Drops the variables that the configuration cannot reach. Counting references would not do, as
/// `rec` makes cycles.
void NeedMachine::collect_garbage() {
  std::vector<Term> pending{term_};
  for (const Frame& frame : stack_)
    support::match(
        frame, [&](const ArgumentFrame& held) { pending.push_back(held.argument); },
        [&](const LetFrame& held) { pending.push_back(held.body); }, [](const auto&) {});

  llvm::DenseMap<std::uint64_t, Term> reached;
  llvm::DenseSet<const void*> seen;
  while (!pending.empty()) {
    const Term term = std::move(pending.back());
    pending.pop_back();
    if (!term || !term.summary().has_locations || !seen.insert(term.identity()).second)
      continue;
    if (const auto* location = term.as<Location>())
      pending.push_back(reached[location->address] = heap_.lookup(location->address));
    for (unsigned slot = 0; const Term* subterm = child(term, slot); ++slot)
      pending.push_back(*subterm);
  }
  heap_ = std::move(reached);

  // Waiting until half as much again is in use keeps the cost of a step constant.
  constexpr std::size_t least_growth = 10'000;
  const std::size_t in_use = program_.terms.live() + heap_.size();
  next_collection_ = in_use + (in_use + stack_.size()) / 2 + least_growth;
}

/// The term, then the frames from the top of the stack down.
std::string NeedMachine::state(unsigned columns) const {
  const unsigned share = stack_.empty() ? columns : columns * 3 / 5;
  const Style style{Room::columns(share), &program_.abbreviations};
  std::string text = print(term_, style);
  for (const Frame& frame : llvm::reverse(stack_)) {
    if (support::count_characters(text) > columns)
      break;
    text +=
        " | " + support::match(
                    frame,
                    [&](const ArgumentFrame& top) {
                      return fmt::format("(-) ({})", print(top.argument, style));
                    },
                    [&](const LetFrame& top) {
                      Style inside = style;
                      inside.variables = {&top.name, 1};
                      return fmt::format("let !{} = (-) in {}", top.name, print(top.body, inside));
                    },
                    [&](const TypeFrame& top) {
                      return fmt::format("(-) [{}]", print(top.argument, style));
                    },
                    [&](const UpdateFrame& top) {
                      return fmt::format("<{}>", print(top.location, style));
                    });
  }
  return text;
}

} // namespace pcfc::calculi::lily
