#include "semantics/derived.h"

#include "lrec/operator.h"
#include "support/checked_arithmetic.h"
#include "support/failure.h"
#include "support/scalar.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::semantics {
namespace {

using lrec::Builtin;
using support::Natural;

/// The value of S (… (S n)), where n is a numeral.
std::optional<Natural> number_of(const Term& term) {
  unsigned long successors = 0;
  const Node* rest = term.get();
  for (; rest->form == Form::successor; rest = rest->parts[0].get())
    ++successors;
  return rest->form == Form::numeral ? std::optional<Natural>(rest->value + successors)
                                     : std::nullopt;
}

Natural operate(lrec::Operator op, const Natural& left_code, const Natural& right_code,
                std::uint64_t most_bits) {
  const bool is_signed = lrec::is_signed(op);
  const support::Integer left = is_signed ? support::decode_integer(left_code) : left_code;
  const support::Integer right = is_signed ? support::decode_integer(right_code) : right_code;
  const auto encoded = [&](const support::Integer& value) {
    return is_signed ? support::encode_integer(value) : value;
  };
  using enum lrec::Operation;
  switch (operation_of(op)) {
  case sum: return encoded(support::checked(left + right, most_bits));
  case difference:
    return left < right && !is_signed ? 0 : encoded(support::checked(left - right, most_bits));
  case product: return encoded(support::checked_product(left, right, most_bits));
  case quotient: return right == 0 ? 0 : encoded(left / right);
  case remainder: return right == 0 ? left_code : encoded(left % right);
  case power: return encoded(support::checked_power(left, right, most_bits));
  case equality: return left == right ? 0 : 1;
  case order: return left < right ? 0 : 1;
  }
  support::bug("an operator has no operation");
}

Term successor(const Term& term) {
  return term->form == Form::numeral ? numeral(term->value + 1) : make(Form::successor, {term});
}

} // namespace

std::optional<DerivedForm> DerivedForm::of(const Term& term) {
  DerivedForm form;
  form.head_ = term;
  if (term->missing_arguments == 0) {
    for (; form.head_->form == Form::apply; form.head_ = Term(form.head_->parts[0]))
      form.operands.insert(form.operands.begin(), form.head_->parts[1]);
  } else if (llvm::is_contained(
                 {Form::reference, Form::copy, Form::erase, Form::bind, Form::branch},
                 term->form)) {
    form.operands = {term->parts[0]};
  } else {
    return std::nullopt;
  }
  return form;
}

std::string_view DerivedForm::rule() const {
  switch (head_->form) {
  case Form::reference: return "unfold";
  case Form::copy: return "copy";
  case Form::erase: return "erase";
  case Form::bind: return "let";
  case Form::branch: return "ifz";
  default: return info(head_->constant.builtin).name;
  }
}

Demand DerivedForm::demand(std::size_t operand) const {
  if (head_->form != Form::constant)
    return head_->form == Form::branch ? Demand::head : Demand::nothing;
  const Constant& constant = head_->constant;
  if (lrec::operator_of(constant.builtin))
    return Demand::numeral;
  if (operand > 0)
    return Demand::nothing;
  switch (constant.builtin) {
  case Builtin::duplicate:
  case Builtin::fixpoint:
  case Builtin::unpack: return Demand::nothing;
  case Builtin::consume:
    return constant.types->is_number(constant.type) ? Demand::numeral : Demand::nothing;
  case Builtin::pred:
  case Builtin::iszero:
  case Builtin::evaluate:
  case Builtin::put: return Demand::numeral;
  default: return Demand::head;
  }
}

Term DerivedForm::reduct(std::uint64_t most_bits) const {
  for (const auto [index, operand] : llvm::enumerate(operands))
    if (!operand->is_closed() || (demand(index) == Demand::head && !is_value(operand)) ||
        (demand(index) == Demand::numeral && !number_of(operand)))
      return nullptr;
  const Parts& parts = head_->parts;
  switch (head_->form) {
  case Form::reference: return operands[0];
  case Form::copy: return substitute_pair(head_, make(Form::pair, {operands[0], operands[0]}));
  case Form::erase: return parts[1];
  case Form::bind: return substitute(parts[1], head_->binders[0], operands[0]);
  case Form::branch: return is_zero(operands[0]) ? parts[1] : parts[2];
  default: return apply_constant(most_bits);
  }
}

Term DerivedForm::apply_constant(std::uint64_t most_bits) const {
  const Builtin builtin = head_->constant.builtin;
  if (builtin == Builtin::make)
    return make_any();
  if (builtin == Builtin::bottom)
    throw support::NoValue(head_->constant.span);
  const Term& t = operands[0];
  const auto n = [&](std::size_t index) { return number_of(operands[index]).value(); };
  const auto again = [&](const Term& count) {
    return call(builtin, {count, operands[1], operands[2]});
  };
  switch (builtin) {
  case Builtin::duplicate: return make(Form::pair, {t, t});
  case Builtin::consume: return consume();
  case Builtin::succ: return successor(t->form == Form::numeral ? t : call(builtin, t->parts));
  case Builtin::pred: return numeral(n(0) == 0 ? Natural(0) : Natural(n(0) - 1));
  case Builtin::iszero: return numeral(n(0) == 0 ? 0 : 1);
  case Builtin::cond: return is_zero(t) ? operands[1] : operands[2];
  case Builtin::fixpoint: return apply(t, apply(head_, t));
  case Builtin::iter: return is_zero(t) ? operands[1] : apply(operands[2], again(predecessor(t)));
  case Builtin::natrec:
    return is_zero(t) ? operands[1]
                      : apply(apply(operands[2], predecessor(t)), again(predecessor(t)));
  case Builtin::mu: {
    const Term next = successor(operands[1]);
    return is_zero(t) ? operands[1] : call(builtin, {apply(operands[2], next), next, operands[2]});
  }
  case Builtin::fst: return t->parts[0];
  case Builtin::snd: return t->parts[1];
  case Builtin::unpack: return make(Form::pair, {call(Builtin::fst, {t}), call(Builtin::snd, {t})});
  case Builtin::evaluate: return apply(operands[1], numeral(n(0)));
  case Builtin::put: return next_put(put(*head_->format, t, *head_->out), numeral(n(0)));
  default: return numeral(operate(lrec::operator_of(builtin).value(), n(0), n(1), most_bits));
  }
}

/// E of Definition 1.
Term DerivedForm::consume() const {
  const lrec::Type type = (*head_->constant.types)[head_->constant.type];
  const Binders binders{{{0, "x"}, {1, "y"}}};
  const Term x = make(Form::variable, {}, {binders[0]});
  const Term y = make(Form::variable, {}, {binders[1]});
  switch (type.kind) {
  case lrec::TypeKind::arrow:
    return call(Builtin::consume, {apply(operands[0], call(Builtin::make, {}, type.left))},
                type.right);
  case lrec::TypeKind::tensor:
    return make(Form::let,
                {operands[0],
                 call(Builtin::consume, {x, call(Builtin::consume, {y}, type.right)}, type.left)},
                binders);
  default: return make(Form::lambda, {x}, binders);
  }
}

/// M of Definition 1.
Term DerivedForm::make_any() const {
  const lrec::Type type = (*head_->constant.types)[head_->constant.type];
  const Binders binders{{{0, "x"}}};
  switch (type.kind) {
  case lrec::TypeKind::arrow: {
    const Parts arguments{make(Form::variable, {}, binders), call(Builtin::make, {}, type.right)};
    return make(Form::lambda, {call(Builtin::consume, arguments, type.left)}, binders);
  }
  case lrec::TypeKind::tensor:
    return make(Form::pair,
                {call(Builtin::make, {}, type.left), call(Builtin::make, {}, type.right)});
  default: return numeral(0);
  }
}

Term DerivedForm::call(Builtin builtin, const Parts& arguments, lrec::TypeId type) const {
  Term term = constant({builtin, type, head_->constant.types});
  for (const Term& argument : arguments)
    term = apply(term, argument);
  return term;
}

} // namespace pcfc::semantics
