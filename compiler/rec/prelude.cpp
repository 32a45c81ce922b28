#include "rec/prelude.h"

#include "pcf/parse.h"
#include "pcf/resolve.h"
#include "support/failure.h"

#include <utility>

namespace pcfc::rec {
namespace {

// The integer n >= 0 has the even code 2n, and -n has the odd code 2n - 1. No definition is
// recursive, each tests for the even case first, and each evaluates all its operands.
constexpr std::string_view text = R"(
let int_cancel even odd = if odd < even then even - odd - 1 else odd - even
let int_negate a = ifz a % 2 then a - 1 else a + 1

let int_add a b =
  ifz a % 2 then (ifz b % 2 then a + b else int_cancel a b)
  else (ifz b % 2 then int_cancel b a else a + b + 1)
let int_subtract a b =
  ifz a % 2 then (ifz b % 2 then (if a < b then b - a - 1 else a - b) else a + b + 1)
  else (ifz b % 2 then a + b else (if b < a then a - b - 1 else b - a))
let int_multiply a b =
  ifz a % 2 then (ifz b % 2 then a / 2 * b else a / 2 * (b + 1) - 1)
  else (ifz b % 2 then b / 2 * (a + 1) - 1 else (a + 1) / 2 * (b + 1))

-- For a literal: k is an even code, and n a natural number as it is.
let int_increase a k = ifz a % 2 then a + k else int_cancel k a
let int_decrease a k = ifz a % 2 then (if a < k then k - 1 - a else a - k) else a + k
let int_scale a n = ifz a % 2 then a * n else (a + 1) * n - 1
-- int_decrease, where a is known not to be an even code below k.
let int_count_down a k = ifz a % 2 then a - k else a + k

-- Evaluates a, and gives 0.
let force a = iszero a / 2
)";

} // namespace

Prelude::Prelude(pcf::Program& program, support::Diagnostics& diagnostics) : program_(program) {
  program = pcf::parse(support::SourceFile("prelude", std::string(text)), diagnostics).program;
  pcf::resolve(program, diagnostics);
  // Spans point into the REC source, where the prelude has no place.
  const auto clear_spans = [](auto& table) {
    for (auto& entry : table)
      entry.span = {};
  };
  clear_spans(program.terms);
  clear_spans(program.patterns);
  clear_spans(program.binders);
  clear_spans(program.items);
  for (const pcf::Item& item : std::exchange(program.items, {})) {
    pcf::Binding& binding = program.bindings[std::get<pcf::BindingId>(item.node)];
    binding.keywords = {};
    const pcf::Clause clause = binding.clauses.front();
    definitions_.push_back({item, program.sole_binder(clause.pattern), clause.value});
  }
}

pcf::TermId Prelude::use(std::string_view name, support::Span span) {
  for (const Definition& definition : definitions_)
    if (program_.binders[definition.name].name == name) {
      const pcf::TermId variable = program_.add(pcf::Variable{definition.name}, span);
      mark_uses(variable);
      return variable;
    }
  support::bug("REC's prelude lacks a definition");
}

void Prelude::mark_uses(pcf::TermId term) {
  for (const pcf::TermId child : program_.children(term))
    mark_uses(child);
  if (const auto* variable = program_.as<pcf::Variable>(term))
    for (Definition& definition : definitions_)
      if (definition.name == variable->binder && !std::exchange(definition.is_used, true))
        mark_uses(definition.value);
}

std::vector<pcf::Item> Prelude::used_items() const {
  std::vector<pcf::Item> items;
  for (const Definition& definition : definitions_)
    if (definition.is_used)
      items.push_back(definition.item);
  return items;
}

} // namespace pcfc::rec
