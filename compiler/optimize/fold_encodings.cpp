// Idiom recognition: finds the expansions of derived forms by their shape, and folds them back, so
// that later passes see arithmetic and `Y` instead of the recursors that encode them.
// Requires: well-typed, linear L_rec.
//
//   \n. rec <n, 0> 1 (\x. S x) (\i. i)                 becomes   succ
//   rec <1, 0> 0 f (\x. let <y, z> = x in <S y, z>)    becomes   Y f
//
// Divergence is kept: a fold is the inverse of an expansion, so it is exact on partial and infinite
// numbers too.
#include "optimize/optimize.h"

#include "lrec/builtin.h"
#include "lrec/traverse.h"
#include "optimize/fold_encodings_matcher.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

namespace pcfc::optimize {
namespace {

using lrec::Builtin;
using lrec::DefinitionId;
using lrec::TermId;

std::string rule_name(std::string_view form) {
  return fmt::format("fold-{}", form);
}

/// Rewrites in place: the results first, then the definitions that are still used, last to first. A
/// term is matched before its subterms, so no match meets a term that is already partly folded.
class Folder {
public:
  Folder(lrec::Program& program, Report& report)
      : program_(program), report_(report), matcher_(program, encodings_),
        is_used_(program.definitions.size()) {
    for (const lrec::BuiltinInfo& entry : lrec::builtins)
      if (entry.builtin != Builtin::consume && entry.builtin != Builtin::make &&
          entry.builtin != Builtin::iter && has_encoding(entry.builtin))
        rules_.push_back({entry.builtin, encodings_[entry.name]});
    // The versions in the paper's Example 1 evaluate their operand completely, as Table 7's do.
    rules_.push_back({Builtin::pred, encodings_["pred_by_C"]});
    rules_.push_back({Builtin::iszero, encodings_["iszero_by_C"]});
  }

  void run() {
    for (const lrec::Result& result : program_.results)
      fold(result.term);
    for (auto index = static_cast<std::uint32_t>(is_used_.size()); index-- > 0;)
      if (is_used_[DefinitionId{index}])
        fold(program_.definitions[DefinitionId{index}].body);
    drop_unused_definitions();
  }

private:
  struct Rule {
    Builtin builtin;
    DefinitionId encoding;
  };

  void fold(TermId term) {
    if (program_.as<lrec::Lambda>(term) != nullptr || program_.as<lrec::Reference>(term) != nullptr)
      fold_function(term);
    else if (const auto operands = fold_call(term))
      return fold_each(*operands);

    if (const auto* reference = program_.as<lrec::Reference>(term)) {
      is_used_[reference->definition] = true;
      references_.push_back(term);
    }
    fold_each(lrec::children(program_.terms[term].node));
    fold_copy(term);
    fold_numeral(term);
  }

  void fold_each(llvm::ArrayRef<TermId> terms) {
    for (const TermId term : terms)
      fold(term);
  }

  /// Folds the whole of an encoding, in place or behind a definition, into its constant.
  void fold_function(TermId term) {
    std::optional<Builtin> builtin;
    if (const auto* reference = program_.as<lrec::Reference>(term)) {
      const auto [entry, is_new] = meanings_.try_emplace(reference->definition);
      if (is_new)
        entry->second = recognize(term, program_.definitions[reference->definition].span);
      builtin = entry->second;
    } else {
      builtin = recognize(term, program_.terms[term].span);
    }
    if (builtin)
      replace(term, info(*builtin).name, lrec::Constant{*builtin});
  }

  std::optional<Builtin> recognize(TermId term, support::Span span) {
    // The encoding M ("make") at a number or pair type is a literal, which is simpler unfolded.
    if (program_.types[program_.type_of(term)].kind != lrec::TypeKind::arrow)
      return std::nullopt;
    for (const Rule& rule : rules_)
      if (matcher_.match_body(rule.encoding, 0, {term})) {
        report_.remarks.remark(
            span, fmt::format("recognised the encoding of `{}`", info(rule.builtin).name));
        return rule.builtin;
      }
    for (const Builtin builtin : {Builtin::make, Builtin::consume, Builtin::iter})
      if (matcher_.is_constant(builtin, {term}))
        return builtin;
    return std::nullopt;
  }

  using Operands = llvm::SmallVector<TermId, 3>;

  /// Folds the body of an encoding, with terms in place of its parameters, and returns those terms.
  std::optional<Operands> fold_call(TermId term) {
    const lrec::Node& node = program_.terms[term].node;
    const bool is_recursor = std::holds_alternative<lrec::Rec>(node);
    if (!is_recursor && !std::holds_alternative<lrec::Apply>(node) &&
        !std::holds_alternative<lrec::LetPair>(node))
      return std::nullopt;

    for (const Rule& rule : rules_)
      if (const auto operands = own_operands(rule.encoding, info(rule.builtin).arity, term))
        return replace_by_call(term, rule.builtin, *operands);
    for (const std::string_view discard : {"discard", "discard_unapplied", "discard_step"})
      if (auto operands = own_operands(encodings_[discard], 2, term)) {
        replace(term, "erase", lrec::Erase{operands->front(), operands->back()});
        return operands;
      }
    if (const auto operand = consumed(term))
      return replace_by_call(term, Builtin::consume, {*operand});
    if (const auto operands =
            is_recursor ? own_operands(encodings_["iter"], 3, term) : std::nullopt)
      return replace_by_call(term, Builtin::iter, *operands);
    return std::nullopt;
  }

  /// The operands, if `term` matches `encoding`. Fails if an operand lies inside a definition,
  /// because other terms may share the definition, and the operand cannot be moved out of it.
  std::optional<Operands> own_operands(DefinitionId encoding, std::size_t arity, TermId term) {
    const auto found = matcher_.match_body(encoding, arity, {term});
    if (!found || std::ranges::any_of(*found, &EncodingMatcher::Subject::is_shared))
      return std::nullopt;
    Operands operands;
    for (const EncodingMatcher::Subject& operand : *found)
      operands.push_back(operand.term);
    return operands;
  }

  /// The t of an expanded `E t`. `E (f 0)` and `E f` expand to the same term, so there is a choice:
  /// `E f` is taken if f is a variable.
  std::optional<TermId> consumed(TermId term) {
    const auto operand = matcher_.consumed({term});
    if (!operand || operand->is_shared || program_.as<lrec::Apply>(term) != nullptr)
      return std::nullopt;
    for (auto function = operand; function; function = matcher_.without_make(*function))
      if (program_.as<lrec::Use>(function->term) != nullptr)
        return function->term;
    return operand->term;
  }

  Operands replace_by_call(TermId term, Builtin builtin, const Operands& operands) {
    const TermId call =
        program_.add_call(builtin, operands, program_.type_of(term), program_.terms[term].span);
    replace(term, info(builtin).name, program_.terms[call].node);
    return operands;
  }

  /// let <x, y> = D t in u
  void fold_copy(TermId term) {
    const auto* let = program_.as<lrec::LetPair>(term);
    const auto* apply = let == nullptr ? nullptr : program_.as<lrec::Apply>(let->subject);
    const auto* head = apply == nullptr ? nullptr : program_.as<lrec::Constant>(apply->function);
    if (head != nullptr && head->builtin == Builtin::duplicate)
      replace(term, "copy", lrec::Copy{let->first, let->second, apply->argument, let->body});
  }

  /// S n
  void fold_numeral(TermId term) {
    const auto* successor = program_.as<lrec::Successor>(term);
    const auto* numeral =
        successor == nullptr ? nullptr : program_.as<lrec::Numeral>(successor->operand);
    if (numeral != nullptr)
      replace(term, "numeral",
              lrec::Numeral{program_.numerals.add(program_.numerals[numeral->value] + 1)});
  }

  void replace(TermId term, std::string_view form, lrec::Node node) {
    program_.terms[term].node = node;
    ++report_.rules[rule_name(form)];
  }

  void drop_unused_definitions() {
    support::IdVector<DefinitionId, lrec::Definition> kept;
    support::IdVector<DefinitionId, DefinitionId> moved(is_used_.size());
    for (const DefinitionId id : program_.definitions.ids())
      if (is_used_[id])
        moved[id] = kept.add(std::move(program_.definitions[id]));
    program_.definitions = std::move(kept);
    for (const TermId term : references_) {
      DefinitionId& definition = std::get<lrec::Reference>(program_.terms[term].node).definition;
      definition = moved[definition];
    }
  }

  lrec::Program& program_;
  Report& report_;
  lrec::Encodings encodings_;
  EncodingMatcher matcher_;
  std::vector<Rule> rules_;
  support::IdVector<DefinitionId, bool> is_used_;
  llvm::DenseMap<DefinitionId, std::optional<Builtin>> meanings_;
  std::vector<TermId> references_;
};

} // namespace

lrec::Program fold_encodings(lrec::Program program, Report& report) {
  for (const lrec::BuiltinInfo& entry : lrec::builtins)
    if (has_encoding(entry.builtin))
      report.rules.try_emplace(rule_name(entry.name));
  for (const std::string_view form : {"copy", "erase", "numeral"})
    report.rules.try_emplace(rule_name(form));

  // Translated PCF has no `rec` and no S, and so nothing to fold.
  if (std::ranges::any_of(program.terms, [](const lrec::Term& term) {
        return std::holds_alternative<lrec::Rec>(term.node) ||
               std::holds_alternative<lrec::Successor>(term.node);
      }))
    Folder(program, report).run();
  return program;
}

} // namespace pcfc::optimize
