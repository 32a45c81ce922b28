// The top level of an eager program.
//
// A `def` abbreviates its term, so only a definition that prints nothing can be one. Under strict
// evaluation the next result evaluates it first, in case it diverges. A definition that prints, or
// uses such a one, becomes a `let` in front of the next result. All the later items then go into
// the scope of that `let`, where `put` writes their results.
#include "translate/sequence.h"

#include "support/failure.h"
#include "support/limits.h"
#include "support/spelling.h"
#include "translate/sequencer.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::translate {

lrec::Program sequence(const Desugared& source) {
  return Sequencer(source).program();
}

Sequencer::Sequencer(const Desugared& source)
    : source_(source), in_(source.program), computations_(source),
      out_{.types = in_.types, .numerals = in_.numerals}, variables_(in_.variables.size()) {}

lrec::Program Sequencer::program() && {
  const auto define_up_to = [&](std::size_t count) {
    while (definitions_.size() < count)
      define({static_cast<std::uint32_t>(definitions_.size())});
  };
  bool is_closed = false;
  for (std::size_t index = 0; index < in_.results.size(); ++index) {
    define_up_to(source_.definitions_above[index]);
    is_closed = add_result(index);
  }
  define_up_to(in_.definitions.size());
  if (!is_closed)
    close_result(zero(), lrec::Types::unit);
  return std::move(out_);
}

void Sequencer::define(lrec::DefinitionId id) {
  const lrec::Definition& definition = in_.definitions[id];
  span_ = definition.span;
  const Effect effect = computations_.effect(computations_.of(definition.body));
  uses_local_definition_ = false;
  Steps steps;
  const Outcome outcome = run(definition.body, steps);
  if (effect == Effect::prints || uses_local_definition_) {
    has_local_definition_ = true;
    llvm::append_range(prelude_, steps);
    definitions_.add(name(outcome, definition.name, prelude_));
    return;
  }
  const TermId body = wrap(steps, fit(outcome, effect));
  definitions_.add({lrec::Reference{out_.definitions.add({definition.name, body, span_})}, effect});
  if (source_.is_strict())
    settle(use(definitions_[id], outcome.type), "unused", prelude_);
}

/// Returns whether it has become a result of L_rec.
bool Sequencer::add_result(std::size_t index) {
  TypeId annotation = in_.results[index].annotation;
  const TermId term = in_.results[index].term;
  span_ = in_.terms[term].span;
  const bool is_last = index + 1 == in_.results.size();
  const auto has_effect = [&](const lrec::Definition& definition) {
    return source_.is_strict() &&
           computations_.effect(computations_.of(definition.body)) != Effect::none;
  };
  const bool stands_alone =
      is_last ? llvm::none_of(llvm::drop_begin(in_.definitions, definitions_.size()), has_effect)
              : !has_local_definition_;

  Slot slot = computations_.of(term);
  Outcome outcome = run(term, prelude_);
  const bool is_plain_function = stands_alone && prelude_.empty() &&
                                 outcome.effect == Effect::none &&
                                 out_.type_of(outcome.term) == outcome.type;
  if (is_last && source_.takes_arguments && !is_plain_function) {
    for (std::size_t left = in_.types.scalar_parameters(annotation).size(); left > 0; --left) {
      const VariableId parameter = variable("argument", lrec::Types::number);
      parameters_.emplace_back(parameter, in_.types[annotation].left);
      outcome = call(
          settle(outcome, "f", prelude_), slot, outcome.type,
          [&](Steps&) { return add(lrec::Use{parameter}); }, prelude_);
      slot = computations_.shape(slot).right;
      annotation = in_.types[annotation].right;
    }
  }

  if (stands_alone) {
    close_result(displayed(outcome, slot, prelude_), annotation);
    return true;
  }
  std::string text;
  lrec::FormatId last_format;
  write(settle(outcome, "v", prelude_), annotation, text, last_format);
  if (last_format.valid()) {
    out_.formats[last_format].after = text + '\n';
    out_.formats[last_format].ends_result = true;
  } else {
    settle({out_.add_put({.before = text + '\n', .ends_result = true}, zero(), span_),
            Effect::prints, lrec::Types::number},
           "unused", prelude_);
  }
  return false;
}

/// Ends the prelude with `last`, and makes a result of it.
void Sequencer::close_result(TermId last, TypeId annotation) {
  TermId term = wrap(std::exchange(prelude_, {}), last);
  for (const auto& [parameter, written] : llvm::reverse(parameters_)) {
    term = add(lrec::Lambda{parameter, term});
    annotation = out_.types.arrow(written, annotation);
  }
  out_.results.push_back({term, annotation});
}

/// A term of the input's own type that prints as the outcome should. Any function prints alike.
lrec::TermId Sequencer::displayed(Outcome outcome, Slot slot, Steps& steps) {
  check_size();
  if (is_function(outcome.type)) {
    const TermId function = settle(outcome, "f", steps);
    return out_.type_of(function) == outcome.type
               ? function
               : out_.add_constant(lrec::Builtin::make, outcome.type, span_);
  }
  if (out_.type_of(outcome.term) == outcome.type)
    return outcome.term;
  const auto [first, second] = split(outcome.term, slot, {"a", "b"}, steps);
  const auto component = [&](const Meaning& meaning, Slot part, TypeId type) {
    Steps inner;
    const TermId last = displayed(use(meaning, type), part, inner);
    return wrap(inner, last);
  };
  const Shape parts = computations_.shape(slot);
  const lrec::Type types = in_.types[outcome.type];
  return add(lrec::Pair{component(first, parts.left, types.left),
                        component(second, parts.right, types.right)});
}

/// Adds a `put` for each number of a strict value. `text` is what has yet to be written.
void Sequencer::write(TermId value, TypeId annotation, std::string& text,
                      lrec::FormatId& last_format) {
  check_size();
  if (const std::optional<support::Scalar> scalar = in_.types.scalar(annotation)) {
    const TermId put = out_.add_put({std::exchange(text, ""), scalar}, value, span_);
    last_format = {static_cast<std::uint32_t>(out_.formats.size() - 1)};
    settle({put, Effect::prints, lrec::Types::number}, "unused", prelude_);
    return;
  }
  if (is_function(annotation)) {
    text += "<fun>";
    return;
  }
  text += '(';
  for (; in_.types[annotation].kind == lrec::TypeKind::tensor;
       annotation = in_.types[annotation].right) {
    const auto [first, second] = split(value, {}, {"a", "b"}, prelude_);
    write(add(first.atom), in_.types[annotation].left, text, last_format);
    text += ", ";
    value = add(second.atom);
  }
  write(value, annotation, text, last_format);
  text += ')';
}

/// A type that is small as a graph can be huge as a tree.
void Sequencer::check_size() const {
  if (out_.terms.size() > in_.terms.size() + support::limits::pure_nodes)
    throw support::Failure(support::ExitStatus::rejected,
                           "printing the results takes more than the limit of " +
                               support::with_commas(support::limits::pure_nodes) + " nodes");
}

} // namespace pcfc::translate
