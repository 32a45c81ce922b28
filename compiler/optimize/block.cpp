#include "optimize/block.h"

#include "optimize/place_lets.h"

#include <algorithm>

namespace pcfc::optimize {
namespace {

bool is_offset(const Expr* expr) {
  const auto* const node = expr->as<Arithmetic>();
  if (node == nullptr || !node->left->is_atom() || !node->right->is_atom())
    return false;
  const bool adds =
      node->op == Operator::add || node->op == Operator::sub || node->op == Operator::iadd;
  return node->op == Operator::isub || (adds && node->right->is<Number>());
}

/// Two unequal numbers have an order as naturals, and one as integers.
enum Order : std::uint8_t {
  equal = 1,
  less_less = 2,
  less_greater = 4,
  greater_less = 8,
  greater_greater = 16,
  any_order = 31,
};

struct Comparison {
  std::pair<LocalId, LocalId> locals;
  /// The orders in which it holds.
  unsigned orders;
};

std::optional<Comparison> as_comparison(const Expr* test) {
  const auto* const node = test->as<Arithmetic>();
  if (node == nullptr || !is_comparison(node->op) || !node->left->is<Local>() ||
      !node->right->is<Local>())
    return std::nullopt;
  const LocalId left = node->left->as<Local>()->id;
  const LocalId right = node->right->as<Local>()->id;
  if (node->op == Operator::eq)
    return Comparison{std::minmax(left, right), equal};
  const unsigned less = less_less | (node->op == Operator::lt ? less_greater : greater_less);
  return Comparison{std::minmax(left, right), left < right ? less : any_order - equal - less};
}

} // namespace

const Expr* Block::close(Mark mark, const Expr* body) {
  for (; bindings_.size() > mark.bindings; bindings_.pop_back()) {
    if (body->is<Diverge>())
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
  if (is_construction(program_, value) || is_offset(value))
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

// Arithmetic is total, so only its operands can matter.
void Block::evaluate(const Expr* number) {
  if (const auto* const node = number->as<Arithmetic>()) {
    evaluate(node->left);
    evaluate(node->right);
  } else if (!number->is<Number>() && !facts(number).is_evaluated) {
    add({Seq{number, nullptr}, number->span});
    note_evaluated(number);
  }
}

void Block::assume(const Expr* test, bool is_zero) {
  note_evaluated(test);
  if (const std::optional<Comparison> comparison = as_comparison(test)) {
    const unsigned* const known = orders_.find(comparison->locals);
    orders_.set(comparison->locals, (known != nullptr ? *known : unsigned{any_order}) &
                                        (is_zero ? comparison->orders : ~comparison->orders));
  }
  if (const auto* const local = test->as<Local>())
    facts_.set(local->id, {.value = is_zero ? program_.number(0, test->span) : facts(test).value,
                           .is_evaluated = true,
                           .is_positive = !is_zero});
}

std::optional<bool> Block::decide(const Expr* test) const {
  const std::optional<Comparison> comparison = as_comparison(test);
  const unsigned* const known = comparison ? orders_.find(comparison->locals) : nullptr;
  if (known == nullptr ||
      ((*known & comparison->orders) != 0 && (*known & ~comparison->orders) != 0))
    return std::nullopt;
  return (*known & comparison->orders) != 0;
}

void Block::note_evaluated(const Expr* number) {
  if (const auto* const node = number->as<Arithmetic>()) {
    note_evaluated(node->left);
    note_evaluated(node->right);
  } else if (const auto* const local = number->as<Local>()) {
    Facts known = facts(number);
    known.is_evaluated = true;
    facts_.set(local->id, known);
  }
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
