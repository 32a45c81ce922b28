#include "pcf/describe.h"

#include <fmt/format.h>

namespace pcfc::pcf {
namespace {

constexpr std::size_t most_signature_nodes = 400;

} // namespace

std::string TypePrinter::print(TypeId type) {
  std::string text;
  nodes_left_ = most_nodes_;
  write(type, Place::anywhere, text);
  return text;
}

void TypePrinter::write(TypeId id, Place place, std::string& text) {
  if (nodes_left_ == 0) {
    text += "…";
    return;
  }
  --nodes_left_;
  const Type& type = types_.as_written(id);
  if (names_ != nullptr && type.alias.valid()) {
    text += (*names_)[type.alias];
  } else if (type.kind == TypeKind::unknown) {
    write_unknown(types_.find(id), text);
  } else if (!type.has_parts()) {
    text += type.kind == TypeKind::nat ? types_.number_name : "bool";
  } else {
    const bool is_arrow = type.kind == TypeKind::arrow;
    const bool bracketed = is_arrow ? place != Place::anywhere : place == Place::first_component;
    text += bracketed ? "(" : "";
    write(type.left, is_arrow ? Place::domain : Place::first_component, text);
    text += is_arrow ? " -> " : " * ";
    write(type.right, is_arrow ? Place::anywhere : Place::domain, text);
    text += bracketed ? ")" : "";
  }
}

void TypePrinter::write_unknown(TypeId id, std::string& text) {
  const Type& type = types_[id];
  if (type.is_truth || (type.level != generic_level && unknowns_ == Unknowns::as_nat)) {
    text += types_.number_name;
    return;
  }
  constexpr std::size_t alphabet = 26;
  const std::size_t index = letters_.try_emplace(id, letters_.size()).first->second;
  text += fmt::format("'{}", static_cast<char>('a' + (index % alphabet)));
  if (index >= alphabet)
    text += std::to_string(index / alphabet);
}

std::string describe(const Types& types, TypeId type, Unknowns unknowns) {
  return TypePrinter(types, unknowns, most_signature_nodes).print(type);
}

std::vector<Signature> signatures(const TypedProgram& program, Unknowns in_results) {
  const Program& syntax = program.syntax;
  std::vector<Signature> all;
  for (const Item& item : syntax.items) {
    if (const auto* result = std::get_if<Result>(&item.node)) {
      if (!result->implied)
        all.push_back({"-", describe(program.types, program.term_types[result->term], in_results),
                       item.span});
      continue;
    }
    for (const Clause& clause : syntax.bindings[std::get<BindingId>(item.node)].clauses)
      for (const BinderId binder : syntax.binders_of(clause.pattern))
        if (const std::string& name = syntax.binders[binder].name; name != "_")
          all.push_back({name, describe(program.types, program.binder_types[binder]), item.span});
  }
  return all;
}

} // namespace pcfc::pcf
