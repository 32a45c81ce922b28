#include "compare/refine.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/ScopeExit.h>

#include <algorithm>
#include <bit>

namespace pcfc::compare {
namespace {

using lrec::TypeKind;
using lrec::Types;
using support::Integer;

constexpr std::uint64_t usual_largest_small = 7;
/// No search gets so far.
constexpr std::uint64_t most_small_numbers = 1U << 30U;

} // namespace

Refiner::Refiner(Context& context, const Options& options, const std::vector<Integer>& literals)
    : context_(context), setting_(context.setting), options_(options),
      largest_small_(
          std::min(options.largest_number.value_or(usual_largest_small), most_small_numbers)),
      other_numbers_(options.further_numbers) {
  if (!options.largest_number)
    for (const Integer& literal : literals)
      llvm::append_range(other_numbers_, std::array<Integer, 3>{literal - 1, literal, literal + 1});
  for (Integer& other : other_numbers_)
    other = abs(other);
  llvm::erase_if(other_numbers_, [&](const Integer& it) {
    return it <= static_cast<unsigned long>(largest_small_);
  });
  std::ranges::sort(other_numbers_);
  other_numbers_.erase(std::ranges::unique(other_numbers_).begin(), other_numbers_.end());
}

bool Refiner::each_observation(unsigned budget, Visitor visit) {
  context_.nodes.resize(0);
  return observe(context_.add(Kind::subject), setting_.type, budget, visit);
}

/// Each step towards a number or a boolean has size 1.
bool Refiner::observe(NodeId term, TypeId id, unsigned budget, Visitor visit) {
  const auto look = [&](NodeId root, TypeId observed) {
    context_.root = root;
    context_.observed = observed;
    return visit(budget);
  };
  if (setting_.types.is_number(id))
    return look(term, id) && (!setting_.is_partial || id != Types::number ||
                              look(context_.nodes.add(read_successor(term, 0)), id));

  const lrec::Type type = setting_.types[id];
  const bool is_pair = type.kind == TypeKind::tensor;
  // Whether there is a pair at all, or a function.
  if (is_pair &&
      !look(context_.add(Kind::split, {term, binder(type.left), binder(type.right), number(0)}),
            Types::number))
    return false;
  if (!is_pair && setting_.is_eager() &&
      !look(context_.add(Kind::bind, {term, binder(id), number(0)}), Types::number))
    return false;
  if (budget == 0) {
    has_larger = true;
    return true;
  }
  if (is_pair)
    return observe(context_.add(Kind::first, {term}), type.left, budget - 1, visit) &&
           observe(context_.add(Kind::second, {term}), type.right, budget - 1, visit);
  const NodeId argument = context_.nodes.add(
      {.type = type.left, .may_diverge = setting_.strategy != support::Strategy::strict});
  return observe(context_.add(Kind::apply, {term, argument}), type.right, budget - 1, visit);
}

/// Gives `seen` if `term` is 0, and otherwise leaves it to an unknown whether to read on.
Node Refiner::read_successor(NodeId term, const Integer& seen) {
  const NodeId rest = binder(Types::number);
  const NodeId reader =
      context_.nodes.add({.value = seen + 1, .type = Types::number, .scope = {rest}});
  return {Kind::zero_test, {term, number(seen), rest, reader}};
}

bool Refiner::each_refinement(NodeId id, unsigned budget, Visitor visit) {
  const Hole hole{id, context_.nodes[id], budget, visit};
  const Node& it = hole.unknown;
  if (it.value != 0)
    return offer(hole, 1, [&] { return Node{Kind::number, {}, it.value}; }) &&
           offer(hole, 1, [&] { return read_successor(applied(hole, it.scope[0], 0), it.value); });

  // A lazy function is as good as its η-expansion, so its body can do all the work.
  const bool has_uses = setting_.is_eager() || setting_.types[it.type].kind != TypeKind::arrow;
  return offer_values(hole) &&
         (options_.defined || !it.may_diverge ||
          offer(hole, 1, [] { return Node{Kind::bottom}; })) &&
         (!has_uses ||
          llvm::all_of(it.scope, [&](NodeId variable) { return offer_uses(hole, variable); }));
}

bool Refiner::offer(const Hole& hole, unsigned size, llvm::function_ref<Node()> make) {
  if (size > hole.budget) {
    has_larger = true;
    return true;
  }
  const auto take_back = llvm::make_scope_exit([&, earlier = context_.nodes.size()] {
    context_.nodes[hole.id] = hole.unknown;
    context_.nodes.resize(earlier);
  });
  context_.nodes[hole.id] = make();
  return hole.visit(hole.budget - size);
}

bool Refiner::offer_values(const Hole& hole) {
  const lrec::Type type = setting_.types[hole.unknown.type];
  switch (type.kind) {
  case TypeKind::boolean:
    return offer(hole, 1, [] { return Node{Kind::truth, {}, 0}; }) &&
           offer(hole, 1, [] { return Node{Kind::truth, {}, 1}; });
  case TypeKind::tensor:
    return offer(hole, 1, [&] {
      return Node{Kind::pair, {unknown(hole, type.left), unknown(hole, type.right)}};
    });
  case TypeKind::arrow:
    // By value, `cond 0 a` is a function that no `fun` can match: it leaves its argument alone.
    has_gaps |= setting_.strategy == support::Strategy::value;
    return offer(hole, 1, [&] {
      const NodeId parameter = binder(type.left);
      const NodeId body = unknown(hole, type.right, parameter);
      context_.nodes[body].may_diverge = true;
      return Node{Kind::function, {parameter, body}};
    });
  default: break;
  }
  has_gaps |= !options_.largest_number;
  const auto numeral = [&](unsigned size, const Integer& value) {
    return offer(hole, size, [&] { return Node{Kind::number, {}, value}; });
  };
  return each_number(0, numeral, hole.budget) && (!setting_.is_partial || offer(hole, 2, [&] {
           return Node{Kind::successor, {unknown(hole, Types::number)}};
         }));
}

/// A number's size is the length of its place in the order, so a few sizes cover many numbers.
bool Refiner::each_number(std::size_t first,
                          llvm::function_ref<bool(unsigned, const Integer&)> take,
                          unsigned budget) {
  for (std::size_t index = first; index <= largest_small_ + other_numbers_.size(); ++index) {
    const auto size = static_cast<unsigned>(1 + std::bit_width(index));
    const Integer value =
        index <= largest_small_ ? Integer(index) : other_numbers_[index - largest_small_ - 1];
    if (size > budget) {
      has_larger = true;
      break;
    }
    if (!take(size, value) || (setting_.has_integers && index > 0 && !take(size, -value)))
      return false;
  }
  return true;
}

/// The variable with each number of arguments at which it can be looked at.
bool Refiner::offer_uses(const Hole& hole, NodeId variable) {
  TypeId type = context_.nodes[variable].type;
  unsigned arguments = 0;
  for (; setting_.types[type].kind == TypeKind::arrow; type = setting_.types[type].right) {
    // A function can be called any number of times.
    has_gaps = true;
    if (setting_.is_eager() && !offer_eliminations(hole, variable, arguments, type))
      return false;
    ++arguments;
  }
  return offer_eliminations(hole, variable, arguments, type);
}

/// `id` is the type of the variable with its arguments.
bool Refiner::offer_eliminations(const Hole& hole, NodeId variable, unsigned arguments, TypeId id) {
  const TypeId wanted = hole.unknown.type;
  const lrec::Type type = setting_.types[id];
  const auto term = [&] { return applied(hole, variable, arguments); };
  // What a branch knows of a plain variable, it need not ask again.
  const auto rest = [&](llvm::ArrayRef<NodeId> added = {}) {
    return unknown(hole, wanted, added, arguments == 0 ? variable : NodeId());
  };
  const auto offer_use = [&](unsigned size, llvm::function_ref<Node()> make) {
    return offer(hole, arguments + size, make);
  };
  if (id == wanted && !offer_use(1, [&] { return context_.nodes[term()]; }))
    return false;
  switch (type.kind) {
  case TypeKind::boolean:
    return offer_use(2, [&] { return Node{Kind::test, {term(), rest(), rest()}}; });
  case TypeKind::tensor:
    return offer_use(1, [&] {
      const std::array parts{binder(type.left), binder(type.right)};
      return Node{Kind::split, {term(), parts[0], parts[1], rest(parts)}};
    });
  case TypeKind::arrow:
    return arguments == 0 || offer_use(2, [&] {
             const NodeId result = binder(id);
             return Node{Kind::bind, {term(), result, rest(result)}};
           });
  default: break;
  }
  const auto zero_test = [&] {
    const NodeId predecessor = binder(id);
    return Node{Kind::zero_test, {term(), rest(), predecessor, rest(predecessor)}};
  };
  const auto equality = [&](unsigned size, const Integer& value) {
    return offer_use(2 + size, [&] {
      const NodeId test = context_.add(Kind::equality, {term(), number(value)});
      return Node{Kind::test, {test, rest(), unknown(hole, wanted)}};
    });
  };
  return (id != wanted || offer_use(2, [&] { return Node{Kind::successor, {term()}}; })) &&
         offer_use(2, zero_test) && each_number(1, equality, hole.budget);
}

NodeId Refiner::applied(const Hole& hole, NodeId variable, unsigned arguments) {
  NodeId term = context_.add(Kind::use, {variable});
  for (TypeId type = context_.nodes[variable].type; arguments-- > 0;
       type = setting_.types[type].right)
    term = context_.add(Kind::apply, {term, unknown(hole, setting_.types[type].left)});
  return term;
}

NodeId Refiner::unknown(const Hole& hole, TypeId type, llvm::ArrayRef<NodeId> added,
                        NodeId dropped) {
  Node node = hole.unknown;
  node.type = type;
  llvm::erase(node.scope, dropped);
  llvm::append_range(node.scope, added);
  return context_.nodes.add(std::move(node));
}

NodeId Refiner::binder(TypeId type) {
  return context_.nodes.add({.kind = Kind::binder, .type = type});
}

NodeId Refiner::number(const Integer& value) {
  return context_.nodes.add({Kind::number, {}, value});
}

} // namespace pcfc::compare
