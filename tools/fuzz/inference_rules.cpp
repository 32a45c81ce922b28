// The rules of docs/explain.md, written again as checks on the text of a judgement.
#include "fuzz/explanations.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <map>
#include <set>

namespace pcfc::tools {
namespace {

using explain::Tree;

struct EvaluationRule {
  std::size_t fewest_premises;
  std::size_t most_premises;
  /// The last premise has the conclusion's value.
  bool passes_value_on;
};
constexpr std::size_t any_number = SIZE_MAX;

EvaluationRule evaluation_rule(const std::string& name, frontend::Language language) {
  static const std::map<std::string, EvaluationRule> rules{
      {"val", {0, 0, false}},    {"Val", {0, 0, false}},    {"num", {0, 0, false}},
      {"parts", {1, 2, false}},  {"op", {2, 2, false}},     {"succ", {1, 1, false}},
      {"pred", {1, 1, false}},   {"iszero", {1, 1, false}}, {"not", {1, 1, false}},
      {"print", {1, 1, false}},  {"and", {1, 2, true}},     {"or", {1, 2, true}},
      {"app", {2, 2, true}},     {"App", {2, 2, true}},     {"Let", {2, 2, true}},
      {"Rec1", {3, 3, true}},    {"Rec2", {3, 3, true}},    {"if", {2, 2, true}},
      {"if-then", {2, 2, true}}, {"if-else", {2, 2, true}}, {"fst", {2, 2, true}},
      {"snd", {2, 2, true}}};
  const bool is_derived_form = language == frontend::Language::lrec && name[0] >= 'a';
  const auto rule = rules.find(name);
  // The others bind variables or choose a branch, and go on with one term.
  return rule == rules.end() || is_derived_form ? EvaluationRule{1, any_number, true}
                                                : rule->second;
}

/// The two sides of `type`, if its loosest operator is `op`.
std::optional<std::pair<std::string, std::string>> split_type(llvm::StringRef type,
                                                              llvm::StringRef op) {
  const auto without_brackets = [](llvm::StringRef side) {
    int depth = 0;
    const auto closes = [&](char byte) { return (depth += (byte == '(') - (byte == ')')) == 0; };
    const bool is_bracketed = side.size() > 1 && side.find_if(closes) == side.size() - 1;
    return (is_bracketed ? side.drop_front().drop_back() : side).str();
  };
  int depth = 0;
  for (std::size_t at = 0; at < type.size(); ++at) {
    depth += (type[at] == '(') - (type[at] == ')');
    if (depth == 0 && type.substr(at).starts_with(op))
      return {
          {without_brackets(type.take_front(at)), without_brackets(type.substr(at + op.size()))}};
  }
  return std::nullopt;
}

/// Whether `type` is `general` with something for each of the unknowns that `chosen` has.
bool is_instance(const std::string& type, const std::string& general,
                 std::map<std::string, std::string>& chosen) {
  if (const auto unknown = chosen.find(general); unknown != chosen.end())
    return (unknown->second.empty() ? unknown->second = type : unknown->second) == type;
  for (const char* const op : {" -> ", " * "})
    if (const auto sides = split_type(general, op)) {
      const auto own = split_type(type, op);
      return own && is_instance(own->first, sides->first, chosen) &&
             is_instance(own->second, sides->second, chosen);
    }
  return type == general;
}

using Assumptions = std::multiset<std::pair<std::string, std::string>>;

Assumptions assumptions_of(const Tree& node) {
  Assumptions all;
  for (const explain::Assumption& assumption : node.context)
    all.emplace(assumption.name, assumption.type);
  return all;
}

/// The premises share out the context, and the last also has the `bound` newest variables.
bool splits_context(const Tree& node, std::size_t bound) {
  Assumptions shared;
  for (const Tree& premise : node.premises) {
    Tree outer{.context = premise.context};
    if (&premise == &node.premises.back()) {
      if (node.rule == "Ifz")
        return shared == assumptions_of(node) &&
               assumptions_of(premise) == assumptions_of(*std::next(node.premises.begin()));
      outer.context.resize(outer.context.size() - std::min(bound, outer.context.size()));
    }
    shared.merge(assumptions_of(outer));
  }
  return shared == assumptions_of(node);
}

bool has_right_context(const Tree& node, frontend::Language language) {
  const std::string& rule = node.rule;
  if (language == frontend::Language::lrec) {
    if (rule == "Axiom")
      return assumptions_of(node) == Assumptions{{node.term, *node.outcome}};
    if (rule == "⊗Elim" || rule == "Copy")
      return splits_context(node, 2);
    return splits_context(node, rule == "⊸Intro" || rule == "Let" ? 1 : 0);
  }
  if (rule == "Var")
    return llvm::all_of(node.context, [&](const explain::Assumption& it) {
      return it.name != node.term || (it.type == node.outcome && it.generic == node.generic);
    });
  const bool binds =
      llvm::is_contained({"Abs", "Fix", "Let", "LetRec", "Gen", "Rec", "Case"}, rule);
  return binds || llvm::all_of(node.premises, [&](const Tree& premise) {
           return assumptions_of(premise) == assumptions_of(node);
         });
}

/// The types of one conclusion and of its premises.
class Typing {
public:
  Typing(const Tree& node, frontend::Language language)
      : node_(node), is_linear_(language == frontend::Language::lrec), type_(*node.outcome) {
    for (const Tree& premise : node.premises)
      above_.push_back(*premise.outcome);
  }

  [[nodiscard]] bool follows_by_rule_for_numbers() const {
    if (is_rule({"Num", "Zero", "Numeral"}, 0) || (is_rule({"Succ"}, 1) && is_number(above_[0])))
      return is_number(type_);
    if (is_rule({"Op"}, 2))
      return above_[0] == above_[1] && (type_ == "bool" || type_ == above_[0]);
    if (is_rule({"If", "Ifz", "Case", "Rec"}, 3))
      return (node_.rule == "If" ? above_[0] == "bool" : is_number(above_[0])) &&
             above_[1] == type_ && above_[2] == type_;
    if (is_rule({"Iter"}, 3))
      return is_number(above_[0]) && above_[1] == type_ && is_function(above_[2], type_, type_);
    return is_rule({"Rec"}, 4) && above_[0] == "N * N" && above_[1] == type_ &&
           is_function(above_[2], type_, type_) && is_function(above_[3], "N * N", "N * N");
  }

  [[nodiscard]] bool follows_by_other_rule() const {
    if (is_rule({"App", "⊸Elim"}, 2))
      return is_function(above_[0], above_[1], type_);
    if (is_rule({"Abs", "⊸Intro"}, 1)) {
      const auto sides = split_type(type_, arrow());
      return sides && sides->second == above_[0] &&
             (!is_linear_ || sides->first == node_.premises.front().context.back().type);
    }
    if (is_rule({"Pair", "⊗Intro"}, 2))
      return split_type(type_, " * ") == std::pair(above_[0], above_[1]);
    if (is_rule({"Inst"}, 1)) {
      std::map<std::string, std::string> chosen;
      for (const std::string& unknown : node_.premises.front().generic)
        chosen[unknown];
      return is_instance(type_, above_[0], chosen);
    }
    if (is_rule({"Gen", "Fix", "Annot"}, 1) || is_rule({"Let", "⊗Elim", "Copy", "Erase"}, 2) ||
        (node_.rule == "LetRec" && above_.size() > 1))
      return above_.back() == type_;
    return is_rule({"Var", "Axiom", "Const", "Def"}, 0);
  }

private:
  [[nodiscard]] bool is_rule(std::initializer_list<const char*> names, std::size_t premises) const {
    return llvm::is_contained(names, node_.rule) && above_.size() == premises;
  }
  [[nodiscard]] const char* arrow() const { return is_linear_ ? " -o " : " -> "; }
  [[nodiscard]] bool is_function(const std::string& type, const std::string& from,
                                 const std::string& to) const {
    return split_type(type, arrow()) == std::pair(from, to);
  }
  static bool is_number(const std::string& type) {
    return type == "N" || type == "nat" || type == "int";
  }

  const Tree& node_;
  bool is_linear_;
  const std::string& type_;
  std::vector<std::string> above_;
};

} // namespace

bool follows_by_evaluation_rule(const Tree& node, frontend::Language language) {
  const EvaluationRule rule = evaluation_rule(node.rule, language);
  if (node.premises.size() < rule.fewest_premises || node.premises.size() > rule.most_premises ||
      (rule.passes_value_on && node.premises.back().outcome != node.outcome))
    return false;
  if (node.premises.size() < 2)
    return true;
  const bool is_zero = node.premises.front().outcome == "0";
  if (llvm::is_contained({"ifz-z", "cond-z", "if-then"}, node.rule))
    return is_zero;
  return !is_zero || !llvm::is_contained({"ifz-s", "cond-s", "rec-s", "if-else"}, node.rule);
}

bool follows_by_typing_rule(const Tree& node, frontend::Language language) {
  const Typing typing(node, language);
  return has_right_context(node, language) &&
         (typing.follows_by_rule_for_numbers() || typing.follows_by_other_rule());
}

} // namespace pcfc::tools
