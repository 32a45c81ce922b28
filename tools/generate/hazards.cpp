// Loops whose hazard needs several things at once, which terms drawn from a type seldom bring
// together. Each gives a number, and in a lazy program each ends.
#include "generate/generators.h"

#include <array>

namespace pcfc::tools {
namespace {

/// A closure is called on a thunk that holds its only other reference. So the closure may die in
/// the middle of its own code, which forces or erases the thunk and then uses a field.
std::string self_owning_call(Chooser& chooser, const std::string& number) {
  const auto branch = [&] {
    return chooser.one_of({"g v", "g v", "i", "v", "(ifz i % 3 then g v else g i + v)"});
  };
  return fill("(let k = (fix c -> fun n g -> ifz n then g else c (n - 1) (let v = $1 / n in "
              "fun i -> ifz (v + n) % 2 then $2 else $3)) ($1 % 3 + 3) (fun i -> i + $1) in "
              "k (k $4) + 1)",
              {number, branch(), branch(), chooser.numeral(0, 5)});
}

/// The product needs two words, and the quotient may be just too large for a small number.
std::string scaling_loop(Chooser& chooser, const std::string& number) {
  return fill("((fix go -> fun n x -> ifz n then x else go (n - 1) (x * $2 / $3)) ($1 % 3 + 3) $1)",
              {number, chooser.numeral(4, 9), chooser.numeral(3, 5)});
}

/// Only the exit needs the argument that diverges, and the first call does not exit.
std::string tree_with_exit(Chooser& chooser, const std::string& number) {
  return fill("((fix go -> fun n x -> if n < 2 then x + $2 else go (n / 2) n $3 go (n - 2) 1) "
              "($1 % 3 + 4) (ifz $1 % 2 then (fix w -> w) else $1))",
              {number, chooser.numeral(1, 5), chooser.one_of({"+", "*", "-"})});
}

} // namespace

std::string generate_hazard(Chooser chooser, const std::string& number) {
  constexpr std::array hazards{self_owning_call, self_owning_call, scaling_loop, tree_with_exit};
  return chooser.percent(40) ? hazards.at(chooser.below(hazards.size()))(chooser, number) : "";
}

} // namespace pcfc::tools
