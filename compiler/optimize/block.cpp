#include "optimize/block.h"

#include "optimize/passes.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <array>

namespace pcfc::optimize {
namespace {

/// Whether `expr` is worth remembering: given `y = x + 1`, a later `y + 2` can become `x + 3`.
bool is_offset(const Expr* expr) {
  const auto* const node = expr->as<Arithmetic>();
  if (node == nullptr || !node->left->is_atom() || !node->right->is_atom())
    return false;
  const bool adds =
      node->op == Operator::add || node->op == Operator::sub || node->op == Operator::iadd;
  return node->op == Operator::isub || (adds && node->right->is<Number>());
}

/// How one number stands to another: -1 for less, 0 for equal and +1 for greater.
struct Order {
  int as_naturals;
  int as_integers;
};

/// Integers are encoded as naturals, and the encoding does not keep their order. So two unequal
/// numbers can be in either order as naturals, and independently in either order as integers.
constexpr std::array<Order, Orders().size()> all_orders{
    {{0, 0}, {-1, -1}, {-1, +1}, {+1, -1}, {+1, +1}}};

struct Comparison {
  std::pair<LocalId, LocalId> locals;
  /// The orders for which the comparison is true.
  Orders orders;
};

std::optional<Comparison> as_comparison(const Expr* test) {
  const auto* const node = test->as<Arithmetic>();
  if (node == nullptr || !is_comparison(node->op) || !node->left->is<Local>() ||
      !node->right->is<Local>())
    return std::nullopt;
  const LocalId left = node->left->as<Local>()->id;
  const LocalId right = node->right->as<Local>()->id;
  // An order compares the older local with the newer, so `newer < older` asks for "greater".
  const int less = left < right ? -1 : +1;
  const int wanted = node->op == Operator::eq ? 0 : less;
  Comparison comparison{std::minmax(left, right), {}};
  for (const auto [index, order] : llvm::enumerate(all_orders))
    comparison.orders[index] =
        (is_signed(node->op) ? order.as_integers : order.as_naturals) == wanted;
  return comparison;
}

} // namespace

const Expr* Block::close(Mark mark, const Expr* body) {
  for (; bindings_.size() > mark.bindings; bindings_.pop_back()) {
    // If the body diverges, so does the whole block, and a binding matters only if it may print.
    if (body->is<Diverge>() && !may_print_)
      continue;
    Expr& binding = bindings_.back().head;
    if (auto* const let = std::get_if<Let>(&binding.node))
      let->body = body;
    else if (auto* const split = std::get_if<Split>(&binding.node))
      split->body = body;
    else
      std::get<Seq>(binding.node).body = body;
    body = program_.make(binding.node, binding.span);
  }
  facts_.rewind(mark.facts);
  orders_.rewind(mark.orders);
  place_.rewind(mark.place);
  return body;
}

bool Block::only_names_since(Mark mark) const {
  return mark.bindings >= after_last_evaluation();
}

const Expr* Block::name(const Expr* value, Label label) {
  if (value->is_atom())
    return value;
  const LocalId local = program_.add_local(label);
  add({Let{local, value, nullptr}, label.span});
  if (program_.is_construction(value) || is_offset(value))
    facts_.set(local, {.value = value});
  return program_.use(local);
}

Pair Block::split(const Expr* subject, Label first, Label second, support::Span span) {
  const Split node{program_.add_local(first), program_.add_local(second), subject, nullptr};
  add({node, span});
  const Pair parts{program_.use(node.first), program_.use(node.second)};
  if (const auto* const local = subject->as<Local>())
    facts_.set(local->id, {.value = program_.make(parts, span)});
  return parts;
}

// Arithmetic always ends, so only its operands can diverge, and only they need a seq.
void Block::evaluate(const Expr* number) {
  if (const auto* const node = number->as<Arithmetic>()) {
    evaluate(node->left);
    evaluate(node->right);
  } else if (!place_.is_evaluated(number)) {
    add({Seq{number, nullptr}, number->span});
    place_.note_evaluated(number);
  }
}

void Block::assume(const Expr* test, bool is_zero) {
  place_.note_evaluated(test);
  if (const std::optional<Comparison> comparison = as_comparison(test)) {
    const Orders* const known = orders_.find(comparison->locals);
    const Orders left = is_zero ? comparison->orders : ~comparison->orders;
    orders_.set(comparison->locals, known != nullptr ? *known & left : left);
  }
  if (const auto* const local = test->as<Local>())
    facts_.set(local->id, {.value = is_zero ? program_.number(0, test->span) : facts(test).value,
                           .is_positive = !is_zero});
}

std::optional<bool> Block::decide(const Expr* test) const {
  const std::optional<Comparison> comparison = as_comparison(test);
  const Orders* const known = comparison ? orders_.find(comparison->locals) : nullptr;
  if (known == nullptr)
    return std::nullopt;
  const bool may_hold = (*known & comparison->orders).any();
  const bool may_fail = (*known & ~comparison->orders).any();
  return may_hold && may_fail ? std::nullopt : std::optional(may_hold);
}

Block::Facts Block::facts(const Expr* expr) const {
  const auto* const local = expr->as<Local>();
  const Facts* const known = local != nullptr ? facts_.find(local->id) : nullptr;
  return known != nullptr ? *known : Facts();
}

void Block::add(Expr binding) {
  const std::size_t after = binding.is<Let>() ? after_last_evaluation() : bindings_.size() + 1;
  bindings_.push_back({binding, after});
}

std::size_t Block::after_last_evaluation() const {
  return bindings_.empty() ? 0 : bindings_.back().after_last_evaluation;
}

} // namespace pcfc::optimize
