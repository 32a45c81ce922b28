#include "lrec/reader/unifier.h"

#include "lrec/type_syntax.h"
#include "support/limits.h"

#include <llvm/ADT/SmallVector.h>

#include <algorithm>

namespace pcfc::lrec::reader {
namespace {

/// Many uses of a type that is just within the limit must not exhaust memory either.
constexpr std::size_t most_nodes = 16 * support::limits::type_nodes;

} // namespace

OpenTypeId Unifier::add(OpenType type) {
  const OpenTypeId id = nodes_.add({type, {}});
  return nodes_[id].parent = id;
}

OpenTypeId Unifier::find(OpenTypeId type) {
  while (nodes_[type].parent != type) {
    OpenTypeId& parent = nodes_[type].parent;
    parent = nodes_[parent].parent;
    type = parent;
  }
  return type;
}

std::optional<std::pair<Unifier::Part, Unifier::Part>> Unifier::unify(Part first, Part second) {
  llvm::SmallVector<std::pair<Part, Part>, 8> pending{{first, second}};
  while (!pending.empty()) {
    auto [one, other] = pending.pop_back_val();
    for (Part* part : {&one, &other}) {
      part->type = find(part->type);
      if (const support::Span origin = nodes_[part->type].type.origin; origin != support::Span())
        part->origin = origin;
    }
    if (one.type == other.type)
      continue;
    const OpenType a = nodes_[one.type].type;
    const OpenType b = nodes_[other.type].type;
    const bool has_unknown = a.is_unknown || b.is_unknown;
    if (!has_unknown && (a.kind != b.kind || (a.is_ground && b.is_ground)))
      return {{one, other}};

    // Joining the nodes before their parts ends the walk even on a cycle.
    if (a.is_unknown || (b.is_ground && !a.is_ground))
      nodes_[one.type].parent = other.type;
    else
      nodes_[other.type].parent = one.type;
    if (!has_unknown && a.left.valid()) {
      pending.push_back({{a.right, one.origin}, {b.right, other.origin}});
      pending.push_back({{a.left, one.origin}, {b.left, other.origin}});
    }
  }
  return std::nullopt;
}

bool Unifier::has_cycle(std::size_t start) {
  for (auto index = static_cast<std::uint32_t>(start); index < nodes_.size(); ++index)
    if (!measure(OpenTypeId{index}, 0))
      return true;
  return false;
}

/// Sets the height of a type and its parts, or returns false on a cycle.
bool Unifier::measure(OpenTypeId type, std::size_t depth) {
  Node& node = nodes_[find(type)];
  if (node.height != 0 || !node.type.left.valid())
    return node.height != measuring;
  if (depth > support::limits::type_nodes)
    throw TypeTooLarge();
  node.height = measuring;
  if (!measure(node.type.left, depth + 1) || !measure(node.type.right, depth + 1))
    return false;
  node.height =
      1 + std::max(nodes_[find(node.type.left)].height, nodes_[find(node.type.right)].height);
  if (node.height > support::limits::type_nodes)
    throw TypeTooLarge();
  return true;
}

void Unifier::undo_unifications(std::size_t start) {
  for (OpenTypeId id{static_cast<std::uint32_t>(start)}; id.index < nodes_.size(); ++id.index) {
    nodes_[id].parent = id;
    nodes_[id].height = 0;
  }
}

OpenTypeId Unifier::generalize(OpenTypeId type) {
  Copies copies;
  return generalize(type, copies);
}

OpenTypeId Unifier::generalize(OpenTypeId type, Copies& copies) {
  type = find(type);
  OpenType copy = nodes_[type].type;
  if (copy.is_ground || copy.is_unknown)
    return type;
  if (const auto known = copies.find(type); known != copies.end())
    return known->second;
  if (copies.size() > support::limits::type_nodes)
    throw TypeTooLarge();

  copy.origin = {};
  copy.is_ground = true;
  if (copy.left.valid()) {
    copy.left = generalize(copy.left, copies);
    copy.right = generalize(copy.right, copies);
    copy.is_ground = nodes_[copy.left].type.is_ground && nodes_[copy.right].type.is_ground;
  }
  if (!copy.is_ground)
    return copies[type] = add(copy);
  OpenTypeId& shared = ground_[{static_cast<unsigned>(copy.kind), copy.left, copy.right}];
  if (!shared.valid()) {
    shared = add(copy);
    nodes_[shared].height = nodes_[type].height;
  }
  return copies[type] = shared;
}

OpenTypeId Unifier::instantiate(OpenTypeId scheme, support::Span origin) {
  if (nodes_[scheme].type.is_ground)
    return scheme;
  Copies copies;
  const OpenTypeId instance = instantiate(scheme, origin, copies);
  instantiated_ += copies.size();
  if (instantiated_ > most_nodes)
    throw TypeTooLarge();
  return instance;
}

OpenTypeId Unifier::instantiate(OpenTypeId scheme, support::Span origin, Copies& copies) {
  const OpenType type = nodes_[scheme].type;
  if (type.is_ground)
    return scheme;
  if (const auto known = copies.find(scheme); known != copies.end())
    return known->second;
  if (type.is_unknown)
    return copies[scheme] = unknown();
  const OpenTypeId left = instantiate(type.left, origin, copies);
  const OpenTypeId right = instantiate(type.right, origin, copies);
  return copies[scheme] = compound(type.kind, left, right, origin);
}

std::string Unifier::show(OpenTypeId type, UnknownNames& names, std::size_t length) {
  const auto name = [&](OpenTypeId leaf) -> std::string {
    if (!(*this)[leaf].is_unknown)
      return "N";
    constexpr std::size_t letters = 26;
    const std::size_t number = names.try_emplace(find(leaf), names.size()).first->second;
    const std::string letter{'\'', static_cast<char>('a' + number % letters)};
    return number < letters ? letter : letter + std::to_string(number / letters);
  };
  return type_to_string(*this, type, name, length);
}

} // namespace pcfc::lrec::reader
