#include "lrec/names.h"

#include "lrec/builtin.h"
#include "lrec/traverse.h"
#include "support/characters.h"

#include <algorithm>

namespace pcfc::lrec {
namespace {

/// The hint, with `_` for each character that cannot stand in a name.
std::string legal_name(std::string_view hint) {
  if (hint.empty())
    return "x";
  std::string name;
  char32_t previous = 0;
  while (!hint.empty()) {
    const support::Character next = support::first_character(hint);
    const bool is_legal = name.empty() ? support::starts_name(next.code)
                                       : support::continues_name(previous, next.code);
    name += is_legal ? next.bytes : "_";
    previous = next.code;
    hint.remove_prefix(next.bytes.size());
  }
  return name == "_" ? "unused" : name;
}

} // namespace

const LetPair* rest_of_tuple(const Program& program, const LetPair& let) {
  const auto* inner = program.as<LetPair>(let.body);
  const auto* subject = inner == nullptr ? nullptr : program.as<Use>(inner->subject);
  return subject != nullptr && subject->variable == let.second ? inner : nullptr;
}

Names::Names(const Program& program)
    : program_(program),
      global_{"def", "let", "in", "rec", "S", "copy", "as", "erase", "ifz", "then", "else"},
      variables_(program.variables.size()), definitions_(program.definitions.size()) {
  for (const Definition& definition : program.definitions)
    reserve_constants(definition.body);
  for (const Result& result : program.results)
    reserve_constants(result.term);

  for (const DefinitionId definition : program.definitions.ids()) {
    name_item(program.definitions[definition].body);
    definitions_[definition] = name_definition(definition);
  }
  for (const Result& result : program.results)
    name_item(result.term);
}

void Names::reserve_constants(TermId term) {
  if (const auto* constant = program_.as<Constant>(term))
    global_.insert(info(constant->builtin).name);
  for (const TermId child : children(program_.terms[term].node))
    reserve_constants(child);
}

void Names::name_item(TermId term) {
  last_number_ = {};
  name_variables(term);
}

void Names::name_variables(TermId term) {
  const auto parts = children(program_.terms[term].node);
  if (parts.empty())
    return;
  for (std::size_t index = 0; index + 1 < parts.size(); ++index)
    name_variables(parts[index]);

  auto bound = binders(program_.terms[term].node);
  if (const auto* let = program_.as<LetPair>(term);
      let != nullptr && rest_of_tuple(program_, *let) != nullptr)
    bound.pop_back();
  for (const VariableId variable : bound)
    variables_[variable] = name_variable(variable);
  name_variables(parts.back());
  for (const VariableId variable : bound)
    local_[variables_[variable]] = false;
}

std::string_view Names::name_variable(VariableId variable) {
  const auto is_taken = [&](const std::string& name) {
    return global_.contains(name) || local_.lookup(name);
  };
  std::string name = legal_name(program_.variables[variable].name);
  if (is_taken(name)) {
    const std::string stem = support::is_digit(name.back()) ? name + '_' : name;
    unsigned& first = first_number_.try_emplace(stem, 1).first->second;
    while (global_.contains(stem + std::to_string(first)))
      ++first;
    unsigned& last = last_number_[stem];
    do {
      last = std::max(last + 1, first);
      name = stem + std::to_string(last);
    } while (is_taken(name));
  }
  return local_.insert_or_assign(name, true).first->first();
}

std::string_view Names::name_definition(DefinitionId definition) {
  std::string name = legal_name(program_.definitions[definition].name);
  if (global_.contains(name)) {
    const std::string stem = name + '_';
    unsigned& number = first_number_.try_emplace(stem, 1).first->second;
    while (global_.contains(name))
      name = stem + std::to_string(number++);
  }
  return global_.insert(name).first->first();
}

void number_variables(Program& program) {
  const Names names(program);
  for (const VariableId variable : program.variables.ids())
    if (!names[variable].empty())
      program.variables[variable].name = names[variable];
}

} // namespace pcfc::lrec
