// Runs a result and prints its value.
#include "calculi/lily/lily.h"

#include "calculi/lily/by_need.h"
#include "calculi/lily/print.h"

#include <utility>

namespace pcfc::calculi::lily {
namespace {

/// n [σ] !(\x : σ. 1+ x) 0. The numeral cannot look at σ, so any closed type will do.
Term apply_to_counter(const Term& numeral, Program& program) {
  Terms& terms = program.terms;
  const Type sigma = program.types.forall("a", program.types.variable(0));
  const Term step = terms.make(Lambda{"x", sigma, terms.make(Successor{terms.make(Variable{0})})});
  const Term instance = terms.make(TypeApply{numeral, sigma});
  return terms.make(
      Apply{terms.make(Apply{instance, terms.make(Thunk{step})}), terms.make(Zero{})});
}

} // namespace

std::string evaluate(const Item& result, support::Strategy strategy, Program& program,
                     support::Stepper& stepper) {
  const bool is_numeral = same(result.type, program.types.numeral());
  NeedMachine machine(program, stepper,
                      is_numeral ? NeedMachine::Origins::dropped : NeedMachine::Origins::kept);
  const auto value_of = [&](Term term) {
    return strategy == support::Strategy::need
               ? machine.run(std::move(term))
               : reduce_to_value(std::move(term), strategy, program, stepper);
  };

  if (!is_numeral)
    return print(value_of(result.term), {Room::result()});
  std::uint64_t count = 0;
  for (Term rest = value_of(apply_to_counter(value_of(result.term), program)); !rest.is<Zero>();
       ++count) {
    // The value is let go first, lest it hold on to all that follows.
    Term predecessor = std::exchange(rest, Term()).as<Successor>()->predecessor;
    rest = value_of(std::move(predecessor));
  }
  return std::to_string(count);
}

} // namespace pcfc::calculi::lily
