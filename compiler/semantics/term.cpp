#include "semantics/term.h"

#include "lrec/builtin.h"

#include <algorithm>
#include <ostream>
#include <utility>

namespace pcfc::semantics {

Node::Node(Form kind, Parts children, const Binders& variables, Origin source)
    : form(kind), parts(std::move(children)), binders(variables), origin(source) {
  if (form == Form::apply && parts[0]->missing_arguments > 0)
    missing_arguments = parts[0]->missing_arguments - 1;
  if (form == Form::variable)
    outermost_free = binders[0].level;
  for (const Term& part : parts) {
    const bool is_body = binder_count() > 0 && &part == &parts.back();
    if (!is_body || part->outermost_free < binders[0].level)
      outermost_free = std::min(outermost_free, part->outermost_free);
  }
}

Node::~Node() {
  while (!parts.empty()) {
    const Term part = parts.pop_back_val();
    if (part->UseCount() == 1)
      while (!part->parts.empty())
        parts.push_back(part->parts.pop_back_val());
  }
}

std::size_t Node::binder_count() const {
  if (form == Form::let || form == Form::copy)
    return 2;
  return form == Form::lambda || form == Form::bind ? 1 : 0;
}

Term make(Form form, Parts parts, const Binders& binders, Origin origin) {
  return llvm::makeIntrusiveRefCnt<Node>(form, std::move(parts), binders, origin);
}

Term remake(const Term& term, Parts parts) {
  return parts == term->parts ? term
                              : make(term->form, std::move(parts), term->binders, term->origin);
}

Term constant(Constant which, const lrec::Format* format, std::ostream* out) {
  auto node = llvm::makeIntrusiveRefCnt<Node>(Form::constant, Parts(), Binders());
  node->missing_arguments = static_cast<int>(info(which.builtin).arity);
  node->constant = which;
  node->format = format;
  node->out = out;
  return node;
}

Term numeral(support::Natural value) {
  auto node = llvm::makeIntrusiveRefCnt<Node>(Form::numeral, Parts(), Binders());
  node->value = std::move(value);
  return node;
}

Term apply(Term function, Term argument) {
  return make(Form::apply, {std::move(function), std::move(argument)});
}

Term put(const lrec::Format& format, Term operand, std::ostream& out) {
  auto text = llvm::makeIntrusiveRefCnt<Node>(Form::text, Parts(), Binders());
  text->format = &format;
  text->out = &out;
  return make(Form::put, {std::move(operand), numeral(0), text});
}

bool is_value(const Term& term) {
  return term->form == Form::numeral || term->form == Form::successor ||
         term->form == Form::lambda || term->form == Form::pair || term->missing_arguments > 0;
}

bool is_identity(const Term& term) {
  return term->form == Form::lambda && term->parts[0]->form == Form::variable;
}

bool is_zero(const Term& term) {
  return term->form == Form::numeral && term->value == 0;
}

Term predecessor(const Term& term) {
  if (term->form == Form::successor)
    return term->parts[0];
  return term->form == Form::numeral && term->value != 0 ? numeral(term->value - 1) : nullptr;
}

Term substitute(const Term& term, const Binder& variable, const Term& value) {
  if (term->outermost_free > variable.level)
    return term;
  if (term->form == Form::variable)
    return term->binders[0].level == variable.level ? value : term;
  Parts parts;
  for (const Term& part : term->parts)
    parts.push_back(substitute(part, variable, value));
  return remake(term, std::move(parts));
}

Term substitute_pair(const Term& let, const Term& pair) {
  return substitute(substitute(let->parts[1], let->binders[0], pair->parts[0]), let->binders[1],
                    pair->parts[1]);
}

Term curried_body(const Term& let) {
  return make(Form::lambda, {make(Form::lambda, {let->parts[1]}, {let->binders[1]}, let->origin)},
              {let->binders[0]}, let->origin);
}

Term next_recursor(const Term& rec, Term first, Term second) {
  Parts parts = rec->parts;
  const Term counter = make(Form::pair, {std::move(first), std::move(second)});
  parts[0] = make(Form::apply, {parts[3], counter}, {}, rec->origin);
  return remake(rec, std::move(parts));
}

Term next_put(const Term& put, const Term& head) {
  const support::Natural& counted = put->parts[1]->value;
  const Term& text = put->parts[2];
  if (head->form == Form::successor)
    return remake(put, {head->parts[0], numeral(counted + 1), text});
  const support::Natural number = counted + head->value;
  const auto& [before, scalar, after, _] = *text->format;
  *text->out << before + (scalar ? format_scalar(*scalar, number) : "") + after << std::flush;
  return numeral(number);
}

} // namespace pcfc::semantics
