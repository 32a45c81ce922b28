// Random REC: equations that count their first argument down, and compute with the others.
#include "generate/generators.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::tools {
namespace {

struct Callee {
  std::string name;
  /// The arguments after the counter.
  unsigned others = 0;
  /// What a recursive call must pass as the counter. Any other call passes any count.
  std::string counter = {};
};

struct Scope {
  /// Variables, and functions of no arguments.
  std::vector<std::string> values;
  /// The variables that are small and not negative.
  std::vector<std::string> counts;
  std::vector<Callee> callees;
};

class RecGenerator {
public:
  explicit RecGenerator(Chooser& chooser) : chooser_(chooser), may_diverge_(chooser.percent(40)) {}

  Generated program() {
    Scope scope;
    std::vector<std::string> equations;
    if (may_diverge_)
      equations.push_back("loop = " + chooser_.one_of({"loop", "loop + 1"}));
    if (chooser_.percent(30)) {
      equations.push_back("constant = " + term(scope, 3));
      scope.values.emplace_back("constant");
    }
    for (unsigned left = chooser_.between(1, 2); left > 0; --left)
      llvm::append_range(equations, declaration(scope, 10));
    if (chooser_.percent(50))
      std::ranges::reverse(equations);

    llvm::append_range(scope.values, std::vector<std::string>{"n", "a", "b"});
    scope.counts.emplace_back("n");
    const bool races = chooser_.percent(50);
    chooser_.note("counting loop", races);
    if (races)
      equations.push_back(race());
    equations.push_back(fill("main(n, a, b) = $1 + $2", {call(scope, scope.callees.back(), 2),
                                                         races ? race_call() : term(scope, 5)}));
    return {llvm::join(equations, ";\n") + "\n",
            {Parameter::count, Parameter::integer, Parameter::integer}};
  }

private:
  /// REC compares by counting, as in `if x then 1 else if y then -1 else race(x - 1, y - 1)`.
  /// A counter may move away from 0 or step over it, and then the loop has no end.
  std::string race() {
    const auto step = [&] { return chooser_.one_of({" - 1", " - 1", " - 1", " + 1", " - 2", ""}); };
    const auto exit = [&] {
      return chooser_.one_of({"1", "-1", "0", "x", "y", "z", "z", "z - y"});
    };
    const std::string again =
        fill("race(x$1, y$2, $3)",
             {step(), step(), chooser_.one_of({"z", "z + 1", "z - 3", "z * 2", "0 - z", "z + x"})});
    const std::string rest =
        fill(chooser_.one_of({"$1", "$1", "$1", "1 + $1", "$1 - z", "z - $1", "$1 * z"}), {again});
    return fill(chooser_.percent(70) ? "race(x, y, z) = if x then $1 else if y then $2 else $3"
                                     : "race(x, y, z) = if x then $1 else $3",
                {exit(), exit(), rest});
  }

  std::string race_call() {
    return chooser_.one_of({"race(n - 2, 2 - n, a)", "race(n, 3, a)", "race(n - 1, n - 3, b)",
                            "race(0 - n, n, a - b)", "race(n, n * n - 4, a)"});
  }

  /// Simultaneous equations, which join the scope.
  std::vector<std::string> declaration(Scope& scope, int size) {
    std::vector<Callee> group(chooser_.percent(30) ? 2 : 1);
    chooser_.note("mutual recursion", group.size() > 1);
    for (Callee& function : group)
      function = {chooser_.fresh("f"), chooser_.between(0, 3)};
    std::vector<std::string> equations;
    equations.reserve(group.size());
    for (const Callee& function : group)
      equations.push_back(equation(scope, group, function, size));
    llvm::append_range(scope.callees, group);
    return equations;
  }

  std::string equation(Scope scope, const std::vector<Callee>& group, const Callee& function,
                       int size) {
    const std::string counter = chooser_.fresh("n");
    std::vector<std::string> parameters{counter};
    while (parameters.size() <= function.others)
      parameters.push_back(chooser_.fresh("x"));
    llvm::append_range(scope.values, parameters);
    scope.counts.push_back(counter);
    const std::string base = term(scope, size / 3);

    Callee next = group[chooser_.below(group.size())];
    next.counter = counter + " - 1";
    if (chooser_.percent(30))
      scope.callees.push_back(next);
    const std::string step = fill(
        chooser_.one_of({"$1", "$1", "$1 + $2", "$2 - $1", "$2 * $1", "(if $2 then 1 else $1)"}),
        {call(scope, next, size / 2), term(scope, size / 3)});
    return fill("$1($2) = if $3 then $4 else $5",
                {function.name, llvm::join(parameters, ", "), counter, base, step});
  }

  std::string term(const Scope& scope, int size) {
    if (size <= 0)
      return leaf(scope);
    const auto part = [&] { return term(scope, (size - 1) / 2); };
    const auto local = [&] {
      Scope inner = scope;
      const std::string equations = llvm::join(declaration(inner, size - 1), " and ");
      return fill("(let rec $1 in $2)", {equations, call(inner, inner.callees.back(), 1)});
    };
    const auto local_constant = [&] {
      Scope inner = scope;
      inner.values.push_back(chooser_.fresh("c"));
      return fill("(let rec $1 = $2 in $3)", {inner.values.back(), part(), term(inner, size / 2)});
    };
    return chooser_.produce({
        {"+", 5, [&] { return fill("($1 + $2)", {part(), part()}); }},
        {"-", 5, [&] { return fill("($1 - $2)", {part(), part()}); }},
        {"*", 2, [&] { return fill("($1 * $2)", {part(), part()}); }},
        {"negation", 1, [&] { return fill("(-$1)", {term(scope, size - 1)}); }},
        {"if", 3, [&] { return fill("(if $1 then $2 else $3)", {part(), part(), part()}); }},
        {"call", when(!scope.callees.empty(), 4),
         [&] {
           return call(scope, scope.callees[chooser_.below(scope.callees.size())], size - 1);
         }},
        {"local declaration", when(size > 2, 2), local},
        {"local constant", 1, local_constant},
    });
  }

  std::string call(const Scope& scope, const Callee& callee, int size) {
    std::vector<std::string> arguments{callee.counter};
    if (callee.counter.empty())
      arguments.front() = scope.counts.empty() || chooser_.percent(25)
                              ? chooser_.numeral(0, 3)
                              : scope.counts[chooser_.below(scope.counts.size())];
    while (arguments.size() <= callee.others)
      arguments.push_back(term(scope, size / static_cast<int>(callee.others)));
    return callee.name + "(" + llvm::join(arguments, ", ") + ")";
  }

  std::string leaf(const Scope& scope) {
    const auto value = [&] { return scope.values[chooser_.below(scope.values.size())]; };
    const bool has_values = !scope.values.empty();
    return chooser_.produce({
        {"variable", when(has_values, 60), value},
        {"numeral", 15, [&] { return chooser_.numeral(0, 4); }},
        {"word edge", 3, [&] { return chooser_.word_edge(); }},
        {"divergence", when(may_diverge_, 2), [] { return std::string("loop"); }},
        {"conditional divergence", when(may_diverge_ && has_values, 3),
         [&] { return fill("(if $1 then loop else $2)", {value(), value()}); }},
    });
  }

  Chooser& chooser_;
  bool may_diverge_;
};

} // namespace

Generated generate_rec(Chooser& chooser) {
  return RecGenerator(chooser).program();
}

} // namespace pcfc::tools
