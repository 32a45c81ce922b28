// Definitions of functions, loops among them.

#include "generate/pcf_generator.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::tools {

using Kind = Type::Kind;

namespace {

bool is_natural(const Type& type) {
  return type.is(Kind::natural);
}

} // namespace

/// The signature of a recursive function.
struct PcfGenerator::Function {
  std::string name;
  std::vector<Type> parameters;
  /// The parameter that it counts down.
  std::size_t counter = 0;
  Type result;
  bool takes_tuple = false;

  [[nodiscard]] std::string row(const std::vector<std::string>& parts) const {
    return takes_tuple ? "(" + llvm::join(parts, ", ") + ")" : llvm::join(parts, " ");
  }

  [[nodiscard]] Type type() const {
    Type whole = takes_tuple ? parameters.back() : Type::arrow(parameters.back(), result);
    for (const Type& parameter : llvm::drop_begin(llvm::reverse(parameters)))
      whole = takes_tuple ? Type::pair(parameter, whole) : Type::arrow(parameter, whole);
    return takes_tuple ? Type::arrow(whole, result) : whole;
  }
};

std::string PcfGenerator::definition(int size) {
  return chooser_.produce({
      {"plain function", 3, [&] { return plain_function(size); }},
      {"polymorphic function", when(!opaque_, 2), [&] { return polymorphic_function(size); }},
      {"recursion", when(!total_, 12), [&] { return recursive_functions(1, size); }},
      {"mutual recursion", when(!total_, 3),
       [&] { return recursive_functions(chooser_.between(2, 3), size * 2 / 3); }},
  });
}

std::string PcfGenerator::plain_function(int size) {
  Function function = invent_function();
  if (!total_)
    function.parameters[function.counter] = random_type(2);
  std::vector<std::string> parameters;
  std::string body;
  {
    const Block block(*this);
    for (const Type& type : function.parameters)
      parameters.push_back(bind_pattern(type));
    body = total_ && chooser_.percent(60) ? recursor(function.result, size)
                                          : term(function.result, size);
  }
  scope_.push_back({.pattern = function.name, .type = function.type()});
  return fill("let $1 $2 = $3", {function.name, function.row(parameters), body});
}

std::string PcfGenerator::polymorphic_function(int size) {
  const Type variable{.kind = Kind::variable, .variable = next_variable_++};
  Binding function{.pattern = chooser_.fresh("f"), .generic = {variable.variable}};
  std::string text;
  {
    const Block block(*this);
    opaque_ = variable;
    const Type rest{Kind::arrow, {random_type(2), random_type(2)}};
    function.type = Type::arrow(variable, rest);
    text = fill("let $1 $2 = $3", {function.pattern, bind(variable), lambda(rest, size)});
    opaque_.reset();
  }
  scope_.push_back(function);
  return text;
}

PcfGenerator::Function PcfGenerator::invent_function() {
  Function function{.name = chooser_.fresh("f")};
  // Functions of numbers alone take paths of their own in the compiler, as do long argument lists.
  const bool numeric = chooser_.percent(favourite_kind_ ? 10 : 45);
  const unsigned others = chooser_.percent(4) ? 8 : chooser_.between(0, 3);
  while (function.parameters.size() < others)
    function.parameters.push_back(numeric ? Type::natural() : random_type(others > 3 ? 1 : 2));
  function.result = numeric || chooser_.percent(30) ? Type::natural() : random_type(2);
  if (favourite_kind_ == Kind::pair && chooser_.percent(50))
    function.result =
        Type::parse(chooser_.one_of({"n*(n*n)", "(n*n)*n", "(n*n)*(n*n)", "n*((n*n)*n)"}));
  if (favourite_kind_ == Kind::arrow && chooser_.percent(50))
    function.result = Type::arrow(random_type(0), random_type(0));
  if (!numeric && others > 0 && chooser_.percent(40)) // An accumulator or a continuation.
    function.parameters.back() =
        chooser_.percent(60) ? function.result : Type::arrow(random_type(1), function.result);
  function.counter = chooser_.below(others + 1);
  function.parameters.insert(
      function.parameters.begin() + static_cast<std::ptrdiff_t>(function.counter), Type::count());
  function.takes_tuple = others > 0 && chooser_.percent(12);
  return function;
}

std::string PcfGenerator::recursive_functions(std::size_t count, int size) {
  std::vector<Function> group;
  while (group.size() < count) {
    group.push_back(invent_function());
    if (chooser_.percent(70))
      group.back().result = group.front().result;
  }
  std::vector<std::string> clauses;
  clauses.reserve(count);
  for (const Function& function : group)
    clauses.push_back(recursive_clause(group, function, size));
  for (const Function& function : group)
    scope_.push_back({.pattern = function.name, .type = function.type()});

  if (count == 1 && chooser_.percent(30))
    return fill(chooser_.one_of({"let $1 = fix $2", "let $1 = Y (fun $2)"}),
                {group.front().name, fill(clauses.front(), {" -> fun ", " -> "})});
  if (count == 1 && chooser_.percent(25)) // The functional has a name of its own.
    return fill("let $1 = (let step $2 in Y step)",
                {group.front().name, fill(clauses.front(), {" ", " = "})});
  return "let rec " + fill(llvm::join(clauses, " and "), {" ", " = "});
}

/// Leaves $1 before the parameters and $2 after them.
std::string PcfGenerator::recursive_clause(const std::vector<Function>& group,
                                           const Function& function, int size) {
  const Block block(*this);
  std::vector<std::string> parameters;
  parameters.reserve(function.parameters.size());
  for (const Type& type : function.parameters)
    parameters.push_back(&type == &function.parameters[function.counter] ? bind(type)
                                                                         : bind_pattern(type));
  const std::string& counter = parameters[function.counter];
  const std::string base = !function.result.parts.empty() && chooser_.percent(60)
                               ? introduction(function.result, size / 4)
                               : term(function.result, size / 4);

  // Most loops count down to 0. Some count up to 6, and so are still in the range of a count.
  const bool upwards = group.size() == 1 && chooser_.percent(15);
  const std::string test =
      upwards ? chooser_.one_of({"if $1 > 5 then $2 else $3", "if $1 < 6 then $3 else $2"})
              : chooser_.one_of({"ifz $1 then $2 else $3", "ifz $1 then $2 else $3",
                                 "if $1 == 0 then $2 else $3", "if $1 < 2 then $2 else $3",
                                 "if $1 > 0 then $3 else $2", "cond $1 $2 $3"});
  const auto next = [&] {
    const bool could_miss_zero = integers_ && test.find_first_of("<>") == std::string::npos;
    return upwards ? chooser_.one_of({"($1 + 1)", "(succ $1)"})
                   : chooser_.one_of({"($1 - 1)", "($1 - 1)", "($1 - 1)", "(pred $1)", "(pred $1)",
                                      could_miss_zero ? "($1 - 1)" : "($1 - 2)", "($1 / 2)"});
  };
  std::vector<Binding*> calls;
  for (const Function& callee : group) {
    const bool is_self = &callee == &function;
    if (is_self && group.size() > 1 && chooser_.percent(60))
      continue;
    scope_.push_back(smaller_call(callee, fill(next(), {counter}),
                                  is_self ? parameters : std::vector<std::string>()));
    if (callee.result.fits(function.result))
      calls.push_back(&scope_.back());
  }
  std::string step = loop_step(calls, function.result, size * 3 / 4);
  if (chooser_.percent(15))
    step = repeated_call("(" + function.name + " " + function.row(parameters) + ")",
                         function.result, step);
  return function.name + "$1" + function.row(parameters) + "$2" + fill(test, {counter, base, step});
}

/// Sometimes a `call` with the function's own arguments takes the place of `step`. It has a value
/// only if it stands in a lazy position.
std::string PcfGenerator::repeated_call(const std::string& call, const Type& type,
                                        const std::string& step) {
  chooser_.note("call with the same arguments");
  if (type.is(Kind::pair) && !strict_ && chooser_.percent(70))
    return fill("(ifz $1 % 2 then $2 else $3)",
                {leaf(Type::natural(), -1), recursive_pair(call, type, 2), step});
  return fill("(if $1 % 7 == 5 then $2 else $3)", {leaf(Type::natural(), -1), call, step});
}

/// A choice between two calls that differ only in a little arithmetic.
std::string PcfGenerator::like_calls(Binding& call, int size) {
  ++call.uses;
  std::vector<std::string> arguments;
  for (const Type& hole : call.holes)
    arguments.push_back(lazy_term(hole, size / 4));
  const auto number = [&] { return leaf(Type::natural(), -1); };
  std::string& differing = arguments[llvm::find_if(call.holes, is_natural) - call.holes.begin()];
  const auto branch = [&] {
    differing = fill(chooser_.one_of({"($1 + $2)", "($1 - $2)", "($1 * 3 + $2)", "($1 / 2)"}),
                     {number(), chooser_.numeral(1, 5)});
    return fill(call.pattern, arguments);
  };
  return fill("(ifz $1 % 2 then $2 else $3)", {number(), branch(), branch()});
}

/// A function that calls itself passes some of `own_parameters` on unchanged.
Binding PcfGenerator::smaller_call(const Function& callee, const std::string& counter,
                                   const std::vector<std::string>& own_parameters) {
  Binding call{.type = callee.result, .most_uses = chooser_.between(1, 2)};
  std::vector<std::string> arguments;
  for (const auto [index, type] : llvm::enumerate(callee.parameters)) {
    if (index == callee.counter) {
      arguments.push_back(counter);
    } else if (!own_parameters.empty() && chooser_.percent(type.is(Kind::arrow) ? 50 : 25)) {
      arguments.push_back(own_parameters[index]);
    } else {
      call.holes.push_back(type);
      arguments.push_back("$" + std::to_string(call.holes.size()));
    }
  }
  call.pattern = "(" + callee.name + " " + callee.row(arguments) + ")";
  return call;
}

/// A term that makes one of the `calls`, in one of the places where an optimiser looks for it.
std::string PcfGenerator::loop_step(const std::vector<Binding*>& calls, const Type& type,
                                    int size) {
  if (calls.empty())
    return term(type, size);
  const auto call = [&](int room) {
    return follow(*calls[chooser_.below(calls.size())], {}, room);
  };
  const auto rest = [&] { return loop_step(calls, type, size / 2); };
  const auto under_operator = [&] {
    return fill(chooser_.one_of({"($1 + $2)", "($2 + $1)", "($1 * $2)", "($2 * $1)", "($1 - $2)",
                                 "($2 - $1)", "($1 * 3 + $2)"}),
                {call(size / 2), term(type, size / 3)});
  };
  const auto named_result = [&] {
    const std::string value = call(size / 2);
    const Block block(*this);
    return fill("(let $1 = $2 in $3)", {bind_pattern(type), value, term(type, size / 2)});
  };
  const auto rebuilt_result = [&] {
    const std::string value = call(size / 2);
    const Block block(*this);
    const std::string pattern = type.is(Kind::pair)
                                    ? fill("($1, $2)", {bind(type.left()), bind(type.right())})
                                    : bind(type);
    return fill("(let $1 = $2 in $3)", {pattern, value, introduction(type, size / 3)});
  };
  const auto exit_or_rest = [&] { return chooser_.percent(25) ? term(type, size / 4) : rest(); };
  return chooser_.produce({
      {"tail call", 6, [&] { return call(size); }},
      {"like calls", when(llvm::any_of(calls.front()->holes, is_natural), 10),
       [&] { return like_calls(*calls.front(), size); }},
      {"call under an operator", when(type.is(Kind::natural), 11), under_operator},
      {"named recursive result", 4, named_result},
      {"recursive result rebuilt", when(!type.parts.empty(), 24), rebuilt_result},
      {"branching loop", when(size > 3, 4), [&] { return conditional(size / 5, exit_or_rest); }},
      {"let in a loop", when(size > 3, 3), [&] { return let_value(size / 4, rest); }},
      {"free-form loop", 3, [&] { return term(type, size); }},
  });
}

} // namespace pcfc::tools
