#include "calculi/lily/type.h"

#include "support/failure.h"
#include "support/limits.h"
#include "support/match.h"
#include "support/spelling.h"

namespace pcfc::calculi::lily {
namespace {

/// The first part of a key. The variables follow in order.
enum Constructor : std::uint8_t { arrow_key, bang_key, forall_key, first_variable_key };

/// Room for one type as large as the limit allows, and for its nameless form.
constexpr std::size_t most_types = 2 * support::limits::type_nodes;

bool is_nameless(Type type) {
  return type->nameless == type;
}

} // namespace

Type Types::variable(std::uint32_t index) {
  return intern({std::size_t{first_variable_key} + index, nullptr, nullptr}, TypeVariable{index},
                Loose::of(index), [] { return nullptr; });
}

Type Types::arrow(Type from, Type to) {
  return intern({arrow_key, from, to}, Arrow{from, to}, from->loose | to->loose, [&] {
    return is_nameless(from) && is_nameless(to) ? nullptr : arrow(from->nameless, to->nameless);
  });
}

Type Types::bang(Type body) {
  return intern({bang_key, body, nullptr}, Bang{body}, body->loose,
                [&] { return is_nameless(body) ? nullptr : bang(body->nameless); });
}

Type Types::forall(std::string_view name, Type body) {
  const std::string_view kept = names_.insert(name).first->first();
  return intern({forall_key, body, kept.data()}, Forall{kept, body}, body->loose.outside(), [&] {
    return name.empty() && is_nameless(body) ? nullptr : forall("", body->nameless);
  });
}

Type Types::numeral() {
  const Type step = arrow(variable(0), variable(0));
  return forall("a", arrow(bang(step), step));
}

Type Types::shift(Type type, std::uint32_t count) {
  if (count == 0)
    return type;
  Memo memo;
  const auto raise = [&](std::uint32_t index, std::uint32_t) { return variable(index + count); };
  return map_loose(type, 0, raise, memo);
}

Type Types::substitute(Type type, Type replacement, std::uint32_t variable) {
  Memo memo;
  const auto replace = [&](std::uint32_t index, std::uint32_t binders) {
    return index == binders ? shift(replacement, binders) : this->variable(index - 1);
  };
  return map_loose(type, variable, replace, memo);
}

Type Types::intern(const Key& key, TypeNode::Shape shape, Loose loose,
                   llvm::function_ref<Type()> nameless) {
  if (const Type found = known_.lookup(key))
    return found;
  if (nodes_.size() >= most_types)
    throw support::Failure(support::ExitStatus::exhausted,
                           "the types have grown beyond the limit of " +
                               support::with_commas(most_types) + " nodes in all");
  const Type twin = nameless();
  TypeNode& node = nodes_.emplace_back(TypeNode{shape, loose});
  node.nameless = twin != nullptr ? twin : &node;
  known_[key] = &node;
  return &node;
}

Type Types::map_loose(Type type, std::uint32_t binders, Replacement replacement, Memo& memo) {
  if (type->loose.reach <= binders)
    return type;
  if (const Type done = memo.lookup({type, binders}))
    return done;
  const auto inside = [&](Type part, std::uint32_t more = 0) {
    return map_loose(part, binders + more, replacement, memo);
  };
  const Type result = support::match(
      type->shape, [&](TypeVariable node) { return replacement(node.index, binders); },
      [&](Arrow node) { return arrow(inside(node.from), inside(node.to)); },
      [&](Bang node) { return bang(inside(node.body)); },
      [&](Forall node) { return forall(node.name, inside(node.body, 1)); });
  memo[{type, binders}] = result;
  return result;
}

} // namespace pcfc::calculi::lily
