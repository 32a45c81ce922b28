// Runs the results of a program, and prints their values.
#include "pcf/evaluate.h"

#include "pcf/describe.h"
#include "pcf/engine.h"
#include "support/scalar.h"

#include <llvm/ADT/STLExtras.h>

#include <ostream>

namespace pcfc::pcf {
namespace {

using support::Scalar;

/// The parameters of a function that takes only numbers and booleans. Empty for any other type.
std::vector<Scalar> scalar_parameters(const Types& types, TypeId type) {
  std::vector<Scalar> parameters;
  for (; types[type].kind == TypeKind::arrow; type = types[type].right) {
    const Type& domain = types[types[type].left];
    if (domain.has_parts())
      return {};
    parameters.push_back(domain.kind == TypeKind::boolean ? Scalar::boolean : Scalar::natural);
  }
  return parameters;
}

std::vector<Value> read_arguments(const Types& types, TypeId type,
                                  std::span<const std::string> words) {
  const std::vector<Scalar> parameters = scalar_parameters(types, type);
  const auto numbers = support::parse_arguments(parameters, words, describe(types, type));
  std::vector<Value> values;
  for (const auto& [parameter, number] : llvm::zip_equal(parameters, numbers))
    values.push_back(parameter == Scalar::boolean ? Value(number == 0) : Value(number));
  return values;
}

/// Evaluates the components of pairs too. A pair in the second place prints flat.
void write_value(Engine& engine, const Value& value, bool is_second, std::string& text) {
  if (const auto* number = std::get_if<support::Natural>(&value)) {
    text += number->get_str();
  } else if (const auto* truth = std::get_if<bool>(&value)) {
    text += *truth ? "true" : "false";
  } else if (const auto* pair = std::get_if<Components>(&value)) {
    text += is_second ? "" : "(";
    write_value(engine, engine.run(pair->first), /*is_second=*/false, text);
    text += ", ";
    write_value(engine, engine.run(pair->second), /*is_second=*/true, text);
    text += is_second ? "" : ")";
  } else {
    text += "<fun>";
  }
}

std::string run(Engine& engine, TermId term, const std::vector<Value>& arguments = {}) {
  std::string text;
  write_value(engine, engine.run(Code{term, nullptr}, arguments), /*is_second=*/false, text);
  return text;
}

} // namespace

void evaluate(const TypedProgram& program, support::Strategy strategy,
              std::span<const std::string> arguments, support::Stepper& stepper,
              std::ostream& out) {
  std::vector<TermId> results;
  for (const Item& item : program.syntax.items)
    if (const auto* result = std::get_if<Result>(&item.node))
      results.push_back(result->term);
  if (results.empty())
    return;
  const std::vector<Value> values =
      read_arguments(program.types, program.term_types[results.back()], arguments);
  Engine engine(program, strategy, stepper);
  for (const TermId result : llvm::drop_end(results))
    out << run(engine, result) << '\n' << std::flush;
  out << run(engine, results.back(), values) << '\n' << std::flush;
}

std::string evaluate_term(const TypedProgram& program, TermId term, support::Strategy strategy,
                          support::Stepper& stepper) {
  Engine engine(program, strategy, stepper);
  return run(engine, term);
}

} // namespace pcfc::pcf
