// The stack machine of Table 6. By name it is exactly that table.
//
// By value, an abstraction first evaluates its argument:
//   (arg)      (\x. u, t : S)        => (t, FUN(\x. u) : S)      if t is no value
//   (return)   (V, FUN(\x. u) : S)   => (\x. u, V : S)
//   (pair1)    (<t1, t2>, LET(x, y, u) : S) => (\x y. u, t1 : t2 : S)
// By need, whatever may be copied is first put in a cell [t]:
//   (force)    ([t], S)              => (t, UPDATE([t]) : S)
//   (update)   (V, UPDATE([t]) : S)  => (V, S)                   and the cell now holds V
//   (fetch)    ([V], S)              => (V, S)
// Output is no part of the paper. `put` counts the successors of its operand, from k = 0:
//   (put)      (put "…" t, S)        => (t, PUT(k) : S)
//   (count)    (S t, PUT(k) : S)     => (put "…" t, S)           with k + 1
//   (write)    (n, PUT(k) : S)       => (n + k, S)               and the text is written
#include "semantics/engines.h"
#include "semantics/show.h"
#include "support/utf8.h"

#include <algorithm>
#include <ranges>
#include <utility>
#include <vector>

namespace pcfc::semantics {
namespace {

using support::Strategy;

struct Frame {
  enum class Kind : std::uint8_t { argument, let, rec, rec_prime, function, put, update };
  Kind kind;
  /// The argument; or the let, recursor, abstraction, put or cell that waits for the value.
  Term term;
  /// The t2 of REC'(t2, u, v, w).
  Term second = nullptr;
};

std::string show(const Frame& frame, std::size_t columns) {
  const Parts& parts = frame.term->parts;
  const auto variable = [&](std::size_t index) {
    return make(Form::variable, {}, {frame.term->binders.at(index)});
  };
  switch (frame.kind) {
  case Frame::Kind::let: return show_frame("LET", {variable(0), variable(1), parts[1]}, columns);
  case Frame::Kind::rec: return show_frame("REC", {parts[1], parts[2], parts[3]}, columns);
  case Frame::Kind::rec_prime:
    return show_frame("REC'", {frame.second, parts[1], parts[2], parts[3]}, columns);
  case Frame::Kind::function: return show_frame("FUN", frame.term, columns);
  case Frame::Kind::put: return show_frame("PUT", parts[1], columns);
  case Frame::Kind::update: return "UPDATE";
  case Frame::Kind::argument: break;
  }
  return semantics::show(frame.term, columns);
}

class Machine {
public:
  Machine(Term term, Strategy strategy, support::Stepper& stepper)
      : term_(std::move(term)), strategy_(strategy), stepper_(stepper) {}

  Term run(TransitionWatcher watcher) {
    stepper_.show([&] { return configuration(""); });
    while (!is_value(term_) || !stack_.empty()) {
      const bool is_resumed = is_value(term_) && stack_.back().kind != Frame::Kind::argument;
      const Term subject = is_resumed ? stack_.back().term : term_;
      enter(stepper_, subject);
      const std::string_view rule = is_value(term_) ? meet_frame() : take_apart();
      stepper_.step(rule, [&](unsigned columns) { return show_state(columns); });
      stepper_.show([&] { return configuration(rule); });
      if (watcher)
        watcher(rule, subject);
      check_stack(stack_.size());
    }
    return term_;
  }

private:
  // These two make one transition and return its name.

  std::string_view take_apart() {
    const Term whole = term_;
    // Of the constants, only ⊥ is left after the expansion.
    if (whole->form == Form::constant)
      throw support::NoValue(whole->constant.span);
    term_ = whole->parts[0];
    switch (whole->form) {
    case Form::apply: return push("app", Frame::Kind::argument, whole->parts[1]);
    case Form::let: return push("let", Frame::Kind::let, whole);
    case Form::rec: return push("rec", Frame::Kind::rec, share_parts(whole, 1));
    case Form::put: return push("put", Frame::Kind::put, whole);
    case Form::cell:
      if (!is_value(term_))
        return push("force", Frame::Kind::update, whole);
      term_ = whole->parts[0] = share_parts(term_);
      return "fetch";
    default: support::bug("the machine is stuck");
    }
  }

  std::string_view meet_frame() {
    const Frame frame = std::move(stack_.back());
    stack_.pop_back();
    const Term value = term_;
    switch (frame.kind) {
    case Frame::Kind::argument:
      if (strategy_ == Strategy::value && !is_value(frame.term)) {
        term_ = frame.term;
        return push("arg", Frame::Kind::function, value);
      }
      term_ = substitute(value->parts[0], value->binders[0], share(frame.term));
      return "abs";
    case Frame::Kind::let:
      if (strategy_ == Strategy::value) {
        term_ = curried_body(frame.term);
        stack_.push_back({Frame::Kind::argument, value->parts[1]});
        return push("pair1", Frame::Kind::argument, value->parts[0]);
      }
      term_ = substitute_pair(frame.term, share_parts(value));
      return "pair1";
    case Frame::Kind::rec:
      term_ = value->parts[0];
      stack_.push_back({Frame::Kind::rec_prime, frame.term, value->parts[1]});
      return "pair2";
    case Frame::Kind::rec_prime:
      if (is_zero(value)) {
        term_ = frame.term->parts[1];
        return "zero";
      }
      term_ = frame.term->parts[2];
      return push("succ", Frame::Kind::argument,
                  next_recursor(frame.term, predecessor(value), frame.second));
    case Frame::Kind::function:
      term_ = frame.term;
      return push("return", Frame::Kind::argument, value);
    case Frame::Kind::put:
      term_ = next_put(frame.term, value);
      return is_value(term_) ? "write" : "count";
    case Frame::Kind::update: break;
    }
    term_ = frame.term->parts[0] = share_parts(value);
    return "update";
  }

  std::string_view push(std::string_view rule, Frame::Kind kind, Term term) {
    stack_.push_back({kind, std::move(term)});
    return rule;
  }

  [[nodiscard]] Term share(const Term& term) const {
    const bool has_no_work =
        term->form == Form::cell || term->form == Form::lambda || term->form == Form::numeral;
    return strategy_ != Strategy::need || has_no_work ? term
                                                      : make(Form::cell, {term}, {}, term->origin);
  }

  /// Shares the parts from `first` on, but not the body of an abstraction.
  [[nodiscard]] Term share_parts(const Term& term, std::size_t first = 0) const {
    if (strategy_ != Strategy::need || term->form == Form::lambda)
      return term;
    Parts parts = term->parts;
    for (Term& part : llvm::drop_begin(parts, first))
      part = share(part);
    return remake(term, std::move(parts));
  }

  /// `term | frame : frame : []`, with as many frames as fit.
  [[nodiscard]] std::string show_state(std::size_t columns) const {
    constexpr std::size_t fewest_for_frame = 18;
    std::string text = semantics::show(term_, stack_.empty() ? columns - 5 : columns / 2) + " | ";
    for (const Frame& frame : llvm::reverse(stack_)) {
      const std::size_t left = columns - std::min(columns, support::count_characters(text) + 5);
      if (left < fewest_for_frame)
        return text + "…";
      text +=
          show(frame, &frame == &stack_.front() ? left : std::max(fewest_for_frame, left * 2 / 3));
      text += " : ";
    }
    return text + "[]";
  }

  [[nodiscard]] support::Configuration configuration(std::string_view rule) const {
    constexpr std::size_t term_columns = 240;
    constexpr std::size_t frame_columns = 100;
    constexpr std::size_t most_frames = 10;
    auto [text, redex] = show_with_redex(term_, term_columns);
    std::vector<std::string> frames;
    for (const Frame& frame : stack_ | std::views::reverse | std::views::take(most_frames))
      frames.push_back(show(frame, frame_columns));
    return {rule, std::move(text), redex, std::move(frames), stack_.size()};
  }

  Term term_;
  std::vector<Frame> stack_;
  Strategy strategy_;
  support::Stepper& stepper_;
};

} // namespace

Term run_machine(Term term, Strategy strategy, support::Stepper& stepper,
                 TransitionWatcher watcher) {
  return Machine(std::move(term), strategy, stepper).run(watcher);
}

} // namespace pcfc::semantics
