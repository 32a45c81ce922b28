// Runs the results of a program, and prints their values.
#include "pcf/engine/evaluate.h"

#include "pcf/describe.h"
#include "pcf/engine/engine.h"
#include "support/scalar.h"

#include <llvm/ADT/STLExtras.h>

#include <ostream>

namespace pcfc::pcf {
namespace {

using support::Scalar;

/// The parameters of a function that takes only numbers and booleans. Empty for any other type.
std::vector<Scalar> scalar_parameters(const Types& types, TypeId type, Scalar numbers) {
  std::vector<Scalar> parameters;
  for (; types[type].kind == TypeKind::arrow; type = types[type].right) {
    const Type& domain = types[types[type].left];
    if (domain.has_parts())
      return {};
    parameters.push_back(domain.kind == TypeKind::boolean ? Scalar::boolean : numbers);
  }
  return parameters;
}

/// The components of pairs have been evaluated. A pair in the second place prints flat.
void write_value(const Value& value, bool is_second, std::string& text) {
  if (const auto* number = std::get_if<support::Natural>(&value)) {
    text += number->get_str();
  } else if (const auto* truth = std::get_if<bool>(&value)) {
    text += *truth ? "true" : "false";
  } else if (const auto* pair = std::get_if<Components>(&value)) {
    text += is_second ? "" : "(";
    write_value(std::get<Value>(pair->first->state), /*is_second=*/false, text);
    text += ", ";
    write_value(std::get<Value>(pair->second->state), /*is_second=*/true, text);
    text += is_second ? "" : ")";
  } else {
    text += "<fun>";
  }
}

std::string run(Engine& engine, TermId term, const std::vector<Value>& arguments) {
  std::string text;
  write_value(engine.run(Code{term, nullptr}, arguments, Extent::whole), /*is_second=*/false, text);
  return text;
}

} // namespace

std::vector<Value> read_arguments(const TypedProgram& program, std::span<const std::string> words) {
  const Result* const last = program.syntax.last_result();
  const bool has_integers = program.syntax.has_integers;
  std::vector<Scalar> parameters;
  std::string type = "none";
  if (last != nullptr && program.syntax.takes_arguments) {
    const TypeId id = program.term_types[last->term];
    parameters =
        scalar_parameters(program.types, id, has_integers ? Scalar::integer : Scalar::natural);
    type = describe(program.types, id);
  }
  const auto codes = support::parse_arguments(parameters, words, type);
  std::vector<Value> values;
  for (const auto& [parameter, code] : llvm::zip_equal(parameters, codes)) {
    if (parameter == Scalar::boolean)
      values.emplace_back(code == 0);
    else
      values.emplace_back(has_integers ? support::decode_integer(code) : code);
  }
  return values;
}

void evaluate(const TypedProgram& program, support::Strategy strategy,
              std::span<const std::string> arguments, support::Stepper& stepper,
              std::ostream& out) {
  const Result* const last = program.syntax.last_result();
  const std::vector<Value> values = read_arguments(program, arguments);
  Engine engine(program, strategy, stepper, out);
  for (const Item& item : program.syntax.items) {
    if (const auto* result = std::get_if<Result>(&item.node)) {
      stepper.run_result(out, [&] {
        out << run(engine, result->term, result == last ? values : std::vector<Value>()) + '\n'
            << std::flush;
      });
      continue;
    }
    engine.define(std::get<BindingId>(item.node));
    if (strategy == support::Strategy::strict)
      stepper.run_definition([&] { engine.run(std::get<BindingId>(item.node)); });
  }
}

} // namespace pcfc::pcf
