#include "optimize/fold_encodings_matcher.h"

#include "lrec/builtin.h"
#include "lrec/traverse.h"

#include <algorithm>

namespace pcfc::optimize {

using lrec::Builtin;
using lrec::TermId;

EncodingMatcher::EncodingMatcher(const lrec::Program& program, const lrec::Encodings& encodings)
    : program_(program), encodings_(encodings), patterns_(encodings.tree()) {
  for (const lrec::Definition& definition : program.definitions)
    bodies_.add(unfold({definition.body}).term);
}

EncodingMatcher::Subject EncodingMatcher::unfold(Subject subject) const {
  const auto* reference = program_.as<lrec::Reference>(subject.term);
  return reference == nullptr ? subject : Subject{bodies_[reference->definition], true};
}

// An operand cannot mention a variable that the encoding binds: variables are linear, and the
// encoding itself holds the one use.
std::optional<EncodingMatcher::Operands>
EncodingMatcher::match_body(lrec::DefinitionId encoding, std::size_t arity, Subject subject) {
  Bindings bindings;
  TermId body = patterns_.definitions[encoding].body;
  while (bindings.parameters.size() < arity) {
    const lrec::Lambda lambda = *patterns_.as<lrec::Lambda>(body);
    bindings.parameters.push_back(lambda.parameter);
    body = lambda.body;
  }
  bindings.operands.resize(arity);
  if (!match(body, subject, bindings))
    return std::nullopt;
  return std::move(bindings.operands);
}

bool EncodingMatcher::match(TermId pattern, Subject subject, Bindings& bindings) {
  const lrec::Node& node = patterns_.terms[pattern].node;
  if (const auto* use = std::get_if<lrec::Use>(&node)) {
    const auto parameter = std::ranges::find(bindings.parameters, use->variable);
    if (parameter != bindings.parameters.end()) {
      bindings.operands[static_cast<std::size_t>(parameter - bindings.parameters.begin())] =
          subject;
      return true;
    }
    const auto* found = program_.as<lrec::Use>(subject.term);
    return found != nullptr && found->variable == bindings.variables.lookup(use->variable);
  }
  subject = unfold(subject);
  if (const auto* numeral = std::get_if<lrec::Numeral>(&node))
    return is_numeral(patterns_.numerals[numeral->value], subject);
  if (const auto* helper = std::get_if<lrec::Reference>(&node))
    return match_body(helper->definition, 0, subject).has_value();
  if (const auto* constant = std::get_if<lrec::Constant>(&node))
    return is_constant(constant->builtin, subject);
  return match_construct(pattern, subject, bindings) ||
         match_abbreviation(pattern, subject, bindings);
}

bool EncodingMatcher::match_construct(TermId pattern, Subject subject, Bindings& bindings) {
  const lrec::Node& expected = patterns_.terms[pattern].node;
  const lrec::Node& found = program_.terms[subject.term].node;
  if (expected.index() != found.index())
    return false;
  for (const auto [own, other] : llvm::zip(lrec::binders(expected), lrec::binders(found)))
    bindings.variables[own] = other;
  for (const auto [own, other] : llvm::zip(lrec::children(expected), lrec::children(found)))
    if (!match(own, {other, subject.is_shared}, bindings))
      return false;
  return true;
}

/// Matches the forms that an expansion writes out in place: erase, `iter t u v` and `E t`.
bool EncodingMatcher::match_abbreviation(TermId pattern, Subject subject, Bindings& bindings) {
  if (const auto* erase = patterns_.as<lrec::Erase>(pattern))
    return match_operands(encodings_["discard"], {erase->subject, erase->body}, subject, bindings);
  const lrec::Spine call = lrec::spine(patterns_, pattern);
  const auto* head = patterns_.as<lrec::Constant>(call.head);
  if (head == nullptr || call.arguments.size() != info(head->builtin).arity)
    return false;
  if (head->builtin == Builtin::consume)
    return match_consume(call.arguments.front(), subject, bindings);
  return head->builtin == Builtin::iter &&
         match_operands(encodings_["iter"], call.arguments, subject, bindings);
}

bool EncodingMatcher::match_operands(lrec::DefinitionId encoding, llvm::ArrayRef<TermId> patterns,
                                     Subject subject, Bindings& bindings) {
  const auto operands = match_body(encoding, patterns.size(), subject);
  return operands && llvm::all_of(llvm::zip(patterns, *operands), [&](const auto& pair) {
           return match(std::get<0>(pair), std::get<1>(pair), bindings);
         });
}

/// E(t, A -o B) is E(t M(A), B), so try `operand` again after removing each trailing argument M.
bool EncodingMatcher::match_consume(TermId operand, Subject subject, Bindings& bindings) {
  for (auto candidate = consumed(subject); candidate; candidate = without_make(*candidate))
    if (match(operand, *candidate, bindings))
      return true;
  return false;
}

std::optional<EncodingMatcher::Subject> EncodingMatcher::consumed(Subject subject) {
  subject = unfold(subject);
  const bool is_pair = program_.as<lrec::LetPair>(subject.term) != nullptr;
  if (!consumed_.contains(subject.term)) {
    const auto operands =
        match_body(encodings_[is_pair ? "E_pair" : "E_number"], 1, {subject.term});
    consumed_[subject.term] = operands ? std::optional(operands->front()) : std::nullopt;
  }
  std::optional<Subject> operand = consumed_[subject.term];
  if (operand)
    operand->is_shared |= subject.is_shared;
  return operand;
}

std::optional<EncodingMatcher::Subject> EncodingMatcher::without_make(Subject subject) {
  const auto* apply = program_.as<lrec::Apply>(subject.term);
  if (apply == nullptr || !is_constant(Builtin::make, {apply->argument}))
    return std::nullopt;
  return Subject{apply->function, subject.is_shared};
}

bool EncodingMatcher::is_constant(Builtin builtin, Subject subject) {
  subject = unfold(subject);
  if (const auto* constant = program_.as<lrec::Constant>(subject.term))
    return constant->builtin == builtin;
  if (builtin == Builtin::make)
    return is_make(subject);
  if (builtin != Builtin::consume)
    return match_body(encodings_[info(builtin).name], 0, subject).has_value();

  // \t. E t
  const auto* lambda = program_.as<lrec::Lambda>(subject.term);
  auto operand = lambda == nullptr ? std::nullopt : consumed({lambda->body});
  for (; operand; operand = without_make(*operand))
    if (const auto* use = program_.as<lrec::Use>(operand->term))
      return use->variable == lambda->parameter;
  return false;
}

bool EncodingMatcher::is_make(Subject subject) {
  if (const auto known = makes_.find(subject.term); known != makes_.end())
    return known->second;
  const bool is_made = match_body(encodings_["M_number"], 0, subject) ||
                       match_body(encodings_["M_pair"], 0, subject) ||
                       match_body(encodings_["M_function"], 0, subject);
  return makes_[subject.term] = is_made;
}

/// A numeral abbreviates its successors, so `S (S 0)` and `S 1` are 2.
bool EncodingMatcher::is_numeral(support::Natural value, Subject subject) const {
  for (; value > 0 && program_.as<lrec::Successor>(subject.term) != nullptr; --value)
    subject = unfold({program_.as<lrec::Successor>(subject.term)->operand});
  const auto* numeral = program_.as<lrec::Numeral>(subject.term);
  return numeral != nullptr && program_.numerals[numeral->value] == value;
}

} // namespace pcfc::optimize
