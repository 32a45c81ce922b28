// Terms, in a dialect. Dialects disagree on precedence, so every operand is an atom.
#include "dialect/writer.h"
#include "support/failure.h"
#include "support/match.h"
#include "support/scanner.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::dialect {
namespace {

using namespace fmt::literals;
using pcf::Primitive;

} // namespace

Writer::Text Writer::term(TermId id) {
  span_ = syntax_.terms[id].span;
  return support::match(
      syntax_.terms[id].node,
      [](pcf::Unresolved) -> Text { support::bug("a name was left unresolved"); },
      [&](pcf::Variable variable) { return Text{names_.of(variable.binder), true}; },
      [&](pcf::Number number) { return numeral(syntax_.numerals[number.value]); },
      [&](support::OneOf<pcf::Constant, pcf::Apply> auto) { return application(id); },
      [&](pcf::Function) {
        return Text{write_abstraction(
            "fun", abstraction(names_.anonymous(), id, /*needs_parameter=*/true))};
      },
      [&](pcf::Pair pair) {
        form("pair", "pairs");
        return in_order({pair.first, pair.second}, [&](const Operands& parts) {
          return Text{spell("pair", parts[0], parts[1]), true};
        });
      },
      [&](pcf::Binary binary) {
        const std::string_view key = spelling_of(binary.op);
        form(key);
        const auto write = [&](const Operands& parts) {
          return Text{spell(key, parts[0], parts[1])};
        };
        const bool is_lazy =
            binary.op == pcf::Operator::conjunction || binary.op == pcf::Operator::disjunction;
        return is_lazy ? write({atom(binary.left), atom(binary.right)})
                       : in_order({binary.left, binary.right}, write);
      },
      [&](pcf::If branch) {
        const std::string_view key = branch.on_number ? "ifz" : "if";
        form(key, branch.on_number ? "" : "booleans, and so no `if`");
        const Operands parts{atom(branch.test), term(branch.consequent).text,
                             term(branch.alternative).text};
        return Text{spell(key, parts[0], parts[1], parts[2])};
      },
      [&](const pcf::Recursor& node) { return recursor(node, source_.term_types[id]); },
      [&](pcf::Let let) { return local(let); },
      [&](pcf::Annotated annotated) { return term(annotated.term); });
}

Writer::Text Writer::numeral(const support::Natural& value) {
  if (dialect_.numeral_bits && mpz_sizeinbase(value.get_mpz_t(), 2) > *dialect_.numeral_bits)
    lacks(fmt::format("numbers of more than {} bits", *dialect_.numeral_bits));
  return {dialect_.has("numeral") ? spell("numeral", value.get_str()) : value.get_str(), true};
}

Writer::Text Writer::in_order(llvm::ArrayRef<TermId> terms,
                              llvm::function_ref<Text(const Operands&)> use) {
  auto waiting = llvm::count_if(terms, [&](TermId it) { return !syntax_.is_value(it); });
  std::vector<std::string> lets;
  Operands operands;
  for (const TermId id : terms) {
    // Only output can show the order, and the last term that computes comes last by itself.
    if (dialect_.is_left_to_right || !syntax_.first_print || syntax_.is_value(id) ||
        --waiting == 0) {
      operands.push_back(atom(id));
      continue;
    }
    operands.push_back(names_.fresh("t"));
    lets.push_back(write_abstraction(local_key("define"),
                                     abstraction(operands.back(), id, /*needs_parameter=*/false)));
  }
  Text text = use(operands);
  for (const std::string& let : llvm::reverse(lets))
    text = {spell("let", "definition"_a = let, "body"_a = text.text)};
  return text;
}

Writer::Text Writer::application(TermId id) {
  std::vector<TermId> spine;
  TermId head = id;
  for (; syntax_.as<pcf::Apply>(head) != nullptr; head = syntax_.as<pcf::Apply>(head)->function)
    spine.insert(spine.begin(), syntax_.as<pcf::Apply>(head)->argument);
  const auto* const constant = syntax_.as<pcf::Constant>(head);
  const std::size_t taken = constant != nullptr ? arity_of(constant->primitive) : 0;
  if (constant != nullptr && spine.size() <= taken)
    return primitive(head, spine);

  const pcf::Apply apply = *syntax_.as<pcf::Apply>(id);
  const bool is_in_order = !dialect_.is_left_to_right && syntax_.first_print;
  if (is_in_order || dialect_.has("apply") || spine.size() == taken + 1)
    return in_order({apply.function, apply.argument},
                    [&](const Operands& parts) { return applied(parts); });
  const std::string function = term(apply.function).text;
  return {function + " " + atom(apply.argument)};
}

Writer::Text Writer::applied(const Operands& operands) {
  if (!dialect_.has("apply"))
    return {llvm::join(operands, " ")};
  Text text{operands.front(), true};
  for (const std::string& argument : llvm::drop_begin(operands))
    text = {spell("apply", atom(text), argument)};
  return text;
}

Writer::Text Writer::primitive(TermId head, llvm::ArrayRef<TermId> arguments) {
  const pcf::Constant constant = *syntax_.as<pcf::Constant>(head);
  const std::size_t arity = arity_of(constant.primitive);
  if (constant.primitive == Primitive::fix && arguments.size() == 1)
    return fixed_point(arguments[0]);
  std::vector<TypeId> rests{source_.term_types[head]};
  while (rests.size() <= arity)
    rests.push_back(types_[rests.back()].right);

  const support::Span span = span_;
  Operands operands;
  if (arguments.size() == arity) {
    for (const TermId argument : arguments)
      operands.push_back(atom(argument));
    span_ = span;
    return saturated(constant, rests.back(), operands);
  }
  // It lacks arguments, so it is written as a function.
  while (operands.size() < arity)
    operands.push_back(names_.fresh("x"));
  Text text = saturated(constant, rests.back(), operands);
  for (std::size_t index = arity; index-- > 0;)
    text = function(operands[index], type(types_[rests[index]].left), type(rests[index + 1]), text);
  if (arguments.empty())
    return text;
  return in_order(arguments, [&](Operands given) {
    given.insert(given.begin(), atom(text));
    return applied(given);
  });
}

Writer::Text Writer::function(const std::string& name, const Text& from, const Text& to,
                              const Text& body) {
  return {write_abstraction(
      "fun", {names_.anonymous(), parameter(name, from), arrow(from, to), to, body.text})};
}

Writer::Text Writer::saturated(pcf::Constant constant, TypeId result, const Operands& operands) {
  const std::string_view key = spelling_of(constant.primitive);
  switch (constant.primitive) {
  case Primitive::succ:
  case Primitive::pred:
    if (dialect_.has(key))
      break;
    return {spell(constant.primitive == Primitive::succ ? "+" : "-", operands[0], numeral(1).text)};
  case Primitive::cond: return {spell("ifz", operands[0], operands[1], operands[2])};
  case Primitive::iszero:
    if (types_[result].kind == pcf::TypeKind::boolean)
      return {fmt::format(fmt::runtime(form("==", "booleans")), operands[0], numeral(0).text)};
    return {spell("ifz", operands[0], numeral(0).text, numeral(1).text)};
  case Primitive::yes:
  case Primitive::no: return {std::string(form(key, "booleans"))};
  case Primitive::print:
    return print(constant.text.valid() ? syntax_.names[constant.text] : "", operands[0]);
  case Primitive::fst:
  case Primitive::snd: form(key, "pairs"); break;
  case Primitive::fix: form(key, "recursion on a term that is not a `fun`"); break;
  case Primitive::negate: form(key, "booleans"); break;
  case Primitive::bottom: return {std::string(form(key, "`⊥`"))};
  }
  return {spell(key, operands[0])};
}

Writer::Text Writer::print(const std::string& text, const std::string& operand) {
  if (text.empty() && dialect_.has("print number"))
    return {spell("print number", operand)};
  form("print", dialect_.has("print number") ? "`print` with a text" : "");
  return {spell("print", support::string_literal(text), operand)};
}

Writer::Text Writer::fixed_point(TermId functional) {
  const auto* const outer = syntax_.as<pcf::Function>(syntax_.without_annotations(functional));
  if (outer != nullptr && syntax_.sole_binder(outer->parameter).valid())
    return {write_abstraction(
        "fix", abstraction(pattern(outer->parameter), outer->body, /*needs_parameter=*/true))};
  return saturated({Primitive::fix}, {}, {atom(functional)});
}

Writer::Text Writer::recursor(const pcf::Recursor& node, TypeId result) {
  const bool recurs = node.result.valid() && syntax_.binders[node.result].name != "_";
  // The recursor takes a negative count as 0, and `ifz` does not.
  const std::string_view case_key =
      syntax_.has_integers && !node.result.valid() ? "ifz case" : "case";
  form("recursor", node.result.valid() ? "recursor" : "`ifz` that names the predecessor");
  const std::string predecessor = pattern(node.predecessor);
  const Text number = type(source_.term_types[node.count]);
  const Text value = type(result);
  if (!recurs) {
    const std::string step = atom(function(predecessor, number, value, term(node.positive)));
    const Operands parts{atom(node.count), term(node.zero).text};
    return {spell(case_key, parts[0], parts[1], step)};
  }
  const std::string below = names_.of(node.result);
  const Text body = term(node.positive);
  const Text rest = arrow(value, value);
  const Text step =
      dialect_.joins_parameters
          ? Text{write_abstraction("fun", {names_.anonymous(),
                                           parameter(predecessor, number) + parameter(below, value),
                                           arrow(number, rest), value, body.text})}
          : function(predecessor, number, rest, function(below, value, value, body));
  return in_order({node.count, node.zero}, [&](const Operands& parts) {
    return Text{spell("recursor", parts[0], parts[1], atom(step))};
  });
}

Writer::Text Writer::local(pcf::Let let) {
  form("let", "local `let`");
  const pcf::Binding& binding = syntax_.bindings[let.binding];
  const pcf::Clause& first = binding.clauses.front();
  if (binding.recursive || syntax_.sole_binder(first.pattern).valid()) {
    const std::string defined = definition(let.binding, /*is_local=*/true);
    const bool is_let_rec =
        binding.recursive && dialect_.has("let rec") && dialect_.has(local_key("define rec"));
    return {spell(is_let_rec ? "let rec" : "let", "definition"_a = defined,
                  "body"_a = term(let.body).text)};
  }
  const Operands parts{pattern(first.pattern), term(first.value).text, term(let.body).text};
  return {spell("let pair", "name"_a = parts[0], "value"_a = parts[1], "body"_a = parts[2])};
}

} // namespace pcfc::dialect
