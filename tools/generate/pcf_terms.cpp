// The forms of PCF's terms.

#include "generate/pcf_generator.h"

namespace pcfc::tools {

using Kind = Type::Kind;

std::string PcfGenerator::term(const Type& type, int size) {
  if (may_diverge_ && chooser_.percent(1))
    return divergence(type, size);
  if (strict_ && size >= 0 && chooser_.percent(type.is(Kind::natural) ? 10 : 5))
    return printing(type, size);
  if (size <= 0)
    return leaf(type, size);

  const int half = size / 2;
  const auto smaller = [&] { return term(type, half); };
  const auto application = [&] {
    const Type argument = random_type(2);
    return fill("($1 $2)",
                {term(Type::arrow(argument, type), half), lazy_term(argument, half - 1)});
  };
  const auto projection = [&] {
    const Type other = random_type(1);
    return chooser_.percent(50) ? fill("(fst $1)", {term(Type::pair(type, other), size - 2)})
                                : fill("(snd $1)", {term(Type::pair(other, type), size - 2)});
  };
  const std::optional<Route> route = find_route(type, /*may_apply=*/true);
  const bool roomy = size > 2;
  return chooser_.produce({
      {"use", when(route.has_value(), 30),
       [&] { return follow(*route->binding, route->path, size - 1); }},
      {"construction", when(!type.is(Kind::variable), type.is(Kind::count) ? 60 : 30),
       [&] { return introduction(type, size); }},
      {"combinator", 4, [&] { return use_combinator(type, size - 1); }},
      {"conditional", when(roomy, 10), [&] { return conditional(size / 3, smaller); }},
      {"let", when(roomy, 10), [&] { return let_value(size / 3, smaller); }},
      {"local function", when(size > 7, 7), [&] { return let_function(type, size); }},
      {"application", when(roomy, 3), application},
      {"projection", when(roomy, 2), projection},
      {"recursor", when(roomy, total_ ? 10 : 2), [&] { return recursor(type, size); }},
      {"recursive pair", when(type.is(Kind::pair) && !total_ && !strict_, 3),
       [&] {
         const std::string self = chooser_.fresh("p");
         return fill("(fix $1 -> $2)", {self, recursive_pair(self, type, size)});
       }},
      {"pair taken apart", favourite_kind_ == Kind::pair ? 25U : 2U,
       [&] { return taken_apart(type, size); }},
      {"recursive table", when(size > 7 && !total_ && !strict_, 3),
       [&] { return recursive_table(type, size); }},
      {"closure over a pair", when(size > 5 && !total_, favourite_kind_ ? 6 : 2),
       [&] { return closure_over_pair(type, size); }},
  });
}

/// There are few texts, so that equal prints are common.
std::string PcfGenerator::printing(const Type& type, int size) {
  const std::string print = chooser_.one_of({"print", R"(print "a = ")", R"(print "b {} ")"});
  const auto line = [&] { return fill("($1 $2)", {print, term(Type::natural(), size / 2 - 1)}); };
  const auto before = [&] {
    return fill("(let $1 = $2 in $3)", {chooser_.fresh("u"), line(), term(type, size - 1)});
  };
  const auto after = [&] {
    return fill("(let $1 = $2 in let $3 = $4 in $1)",
                {chooser_.fresh("u"), term(type, size - 1), chooser_.fresh("u"), line()});
  };
  const bool is_number = type.is(Kind::natural);
  return chooser_.produce({
      {"print", when(is_number, 8), line},
      {"equal prints", when(is_number, 2), [&] { return fill("($1 + $1)", {line()}); }},
      {"print as a function", when(Type::parse("n>n").fits(type), 4),
       [&] { return "(" + print + ")"; }},
      {"print, then a term", 3, before},
      {"a term, then print", 1, after},
  });
}

std::string PcfGenerator::leaf(const Type& type, int size) {
  if (size == 0 && type.is(Kind::natural) && chooser_.percent(30))
    return arithmetic(0);
  const std::optional<Route> route = find_route(type, /*may_apply=*/false);
  if (route && (type.is(Kind::variable) || chooser_.percent(80)))
    return follow(*route->binding, route->path, -1);
  if (type.is(Kind::natural))
    return literal();
  if (type.is(Kind::count) && chooser_.percent(50))
    return chooser_.numeral(0, 5);
  if (type.is(Kind::boolean) && chooser_.percent(30))
    return chooser_.one_of({"true", "false"});
  return introduction(type, 0);
}

std::string PcfGenerator::introduction(const Type& type, int size) {
  if (type.is(Kind::arrow))
    return lambda(type, size);
  if (type.is(Kind::pair))
    return fill("($1, $2)",
                {component(type.left(), size / 2), component(type.right(), (size - 1) / 2)});
  if (type.is(Kind::count))
    return small_number(size);
  return type.is(Kind::boolean) ? truth(size) : arithmetic(size);
}

/// Where pairs are the favourite, most inner pairs are built already, and so may be split early.
std::string PcfGenerator::component(const Type& type, int size) {
  return type.is(Kind::pair) && favourite_kind_ == Kind::pair && chooser_.percent(75)
             ? introduction(type, size)
             : lazy_term(type, size);
}

std::string PcfGenerator::arithmetic(int size) {
  const int half = size == 0 ? -1 : (size - 1) / 2;
  const auto operand = [&] { return term(Type::natural(), half); };
  const auto unary = [&](const std::string& pattern) {
    return fill(pattern, {term(Type::natural(), size - 1),
                          chooser_.percent(50) ? literal() : chooser_.numeral(2, 9)});
  };
  const auto binary = [&](const std::string& pattern) { return on_two_numbers(pattern, half); };
  if (integers_ && chooser_.percent(8)) {
    chooser_.note("negation");
    return fill("(-$1)", {operand()});
  }
  const auto power = [&] {
    return chooser_.percent(50) ? fill("($1 ^ $2)", {operand(), chooser_.numeral(0, 3)})
                                : fill("($1 ^ ($2 % 67))", {chooser_.numeral(0, 3), operand()});
  };
  return chooser_.produce({
      {"+", 12, [&] { return binary("($1 + $2)"); }},
      {"-", 4, [&] { return binary("($1 - $2)"); }},
      {"*", 3, [&] { return binary("($1 * $2)"); }},
      {"/ and %", 2, [&] { return binary(chooser_.one_of({"($1 / $2)", "($1 % $2)"})); }},
      {"^", 2, power},
      {"constant operand", 8,
       [&] {
         return unary(chooser_.one_of({"($1 + $2)", "($2 + $1)", "($1 - $2)", "($2 - $1)",
                                       "($1 * $2)", "($2 * $1)", "($1 / $2)", "($1 % $2)"}));
       }},
      {"succ and pred", 4,
       [&] { return unary(chooser_.one_of({"(succ $1)", "(succ $1)", "(pred $1)"})); }},
      {"iszero", 1, [&] { return unary("(iszero $1 : " + number_type() + ")"); }},
  });
}

/// The operands are seldom the same, since `x - x` and `x < x` would hide the value of x.
std::string PcfGenerator::on_two_numbers(const std::string& pattern, int size) {
  const std::string left = term(Type::natural(), size);
  const std::string right = term(Type::natural(), size);
  return fill(pattern, {left, right == left && chooser_.percent(80) ? literal() : right});
}

std::string PcfGenerator::small_number(int size) {
  // A loop that counted down from a negative number would miss 0.
  if (integers_)
    return fill("(($1 % $2 + $2) % $2)", {term(Type::natural(), size - 1), chooser_.numeral(2, 6)});
  if (size > 0 && chooser_.percent(20))
    return fill("(pred $1)", {term(Type::count(), size - 1)});
  return fill("($1 % $2)", {term(Type::natural(), size - 1), chooser_.numeral(2, 6)});
}

std::string PcfGenerator::truth(int size) {
  const int half = size == 0 ? -1 : (size - 1) / 2;
  const auto number = [&] { return term(Type::natural(), half); };
  const auto operand = [&] { return term(Type::boolean(), half); };
  return chooser_.produce({
      {"comparison", 8,
       [&] {
         return on_two_numbers(
             "($1 " + chooser_.one_of({"==", "!=", "<", "<=", ">", ">="}) + " $2)", half);
       }},
      {"parity", 3, [&] { return fill("($1 % 2 == 0)", {number()}); }},
      {"iszero", 1, [&] { return fill("(iszero $1 : bool)", {number()}); }},
      {"connective", when(size > 0, 4),
       [&] {
         return fill(chooser_.one_of({"($1 && $2)", "($1 || $2)", "(not $1 && $2)"}),
                     {operand(), operand()});
       }},
  });
}

std::string PcfGenerator::literal() {
  const bool big = has_big_literals_ && chooser_.percent(20);
  chooser_.note("word edge", big);
  return big ? chooser_.word_edge() : chooser_.numeral(0, chooser_.percent(80) ? 3 : 12);
}

std::string PcfGenerator::lambda(const Type& type, int size) {
  chooser_.note("fun");
  if (Type::parse("n>n").fits(type) && chooser_.percent(10))
    return chooser_.one_of({"succ", "pred"});
  const Block block(*this);
  return fill("(fun $1 -> $2)",
              {bind_or_shadow(type.left()), lazy_term(type.right(), size == 0 ? 0 : size - 1)});
}

std::string PcfGenerator::conditional(int size, llvm::function_ref<std::string()> branch) {
  const auto number = [&] {
    return term(chooser_.percent(50) ? Type::count() : Type::natural(), size);
  };
  const auto with_predecessor = [&] {
    const std::string start = fill("(ifz $1 { z => $2", {number(), branch()});
    const Block block(*this);
    return fill("$1 | s $2 => $3 })", {start, bind(Type::natural()), branch()});
  };
  return chooser_.produce({
      {"if", 6,
       [&] {
         return fill("(if $1 then $2 else $3)", {term(Type::boolean(), size), branch(), branch()});
       }},
      {"ifz", 4, [&] { return fill("(ifz $1 then $2 else $3)", {number(), branch(), branch()}); }},
      {"cond", 1, [&] { return fill("(cond $1 $2 $3)", {number(), branch(), branch()}); }},
      {"ifz with a predecessor", 1, with_predecessor},
  });
}

std::string PcfGenerator::let_value(int size, llvm::function_ref<std::string()> body) {
  const Type type = random_type(2);
  const std::string value = lazy_term(type, size + 1);
  const Block block(*this);
  const std::string pattern = bind_or_shadow(type);
  // The same computation again, under the binder, invites sharing of common subexpressions.
  if (value.starts_with('(') && value.size() < 80 && value.find(pattern) == std::string::npos &&
      chooser_.percent(25))
    scope_.push_back({.pattern = value, .type = type, .most_uses = 2});
  return fill("(let $1 = $2 in $3)", {pattern, value, body()});
}

std::string PcfGenerator::let_function(const Type& type, int size) {
  const Block block(*this);
  const std::string defined = definition(size * 2 / 3);
  Binding& function = scope_.back();
  if (type.is(Kind::natural))
    return fill("($1 in $2 + $3)", {defined, observe(function), term(type, size / 4)});
  return fill("($1 in let $3 = $2 in $4)",
              {defined, observe(function), bind(Type::natural()), term(type, size / 4)});
}

std::string PcfGenerator::recursor(const Type& type, int size) {
  const std::string start =
      fill("(rec $1 { z => $2", {term(Type::count(), size / 5), term(type, size / 4)});
  const Block block(*this);
  const std::string predecessor = chooser_.percent(50) ? bind(Type::count()) : "_";
  return fill("$1 | s $2 with $3 => $4 })", {start, predecessor, bind(type), term(type, size / 2)});
}

/// A small term behind the split of a pair. The pair has a name, and may be used again.
std::string PcfGenerator::taken_apart(const Type& type, int size) {
  std::vector<Binding*> pairs;
  for (Binding& binding : scope_)
    if (binding.type.is(Kind::pair) && binding.pattern.starts_with('p'))
      pairs.push_back(&binding);
  const Block block(*this);
  std::string text = "(";
  if (pairs.empty() || chooser_.percent(50)) {
    const Type pair = type.is(Kind::pair) && chooser_.percent(70)
                          ? type
                          : Type{Kind::pair, {random_type(1), random_type(1)}};
    text += fill("let $2 = $1 in ",
                 {!total_ && chooser_.percent(40) ? sometimes_divergent(pair, size / 2)
                                                  : lazy_term(pair, size / 2),
                  bind(pair)});
    pairs = {&scope_.back()};
  }
  Binding& pair = *pairs[chooser_.below(pairs.size())];
  ++pair.uses;
  const auto rest = [&] {
    if (pair.type.fits(type) && chooser_.percent(60))
      return pair.pattern;
    return type.is(Kind::pair) ? introduction(type, -2) : term(type, 0);
  };
  return text +
         fill("let ($1, $2) = $3 in $4)", {bind_pattern(pair.type.left()),
                                           bind_pattern(pair.type.right()), pair.pattern, rest()});
}

/// One component refers to the other.
std::string PcfGenerator::recursive_pair(const std::string& self, const Type& type, int size) {
  const bool forwards = chooser_.percent(70);
  const Type& known = forwards ? type.left() : type.right();
  const std::string independent = term(known, size / 2);
  const Block block(*this);
  scope_.push_back({.pattern = fill(forwards ? "(fst $1)" : "(snd $1)", {self}), .type = known});
  return fill(forwards ? "($1, $2)" : "($2, $1)",
              {independent, term(forwards ? type.right() : type.left(), size / 2)});
}

/// A knot: a lazy table whose entries refer to earlier ones, and a term that looks entries up.
std::string PcfGenerator::recursive_table(const Type& type, int size) {
  const std::string memo = chooser_.one_of(
      {"(fix m -> fun f -> let h = f 0 in let t = m (fun i -> f (i + 1)) in "
       "fun i -> ifz i then h else t (i - 1))",
       "(fix m -> fun f -> let (h, o, e) = (f 0, m (fun i -> f (2 * i + 1)), "
       "m (fun i -> f (2 * i + 2))) in fun i -> ifz i then h else ifz i % 2 then e (i / 2 - 1) "
       "else o (i / 2))",
       "(fun f -> let h = f 0 in fun i -> ifz i then h else f i)"});
  const std::string table = chooser_.fresh("t");
  const std::string first = term(type, size / 5);
  const std::string entry = [&] {
    const Block block(*this);
    const std::string index = bind(Type::count());
    Binding earlier{.pattern = fill("($1 ($2 - 1))", {table, index}), .type = type};
    return fill("(fun $1 -> if $1 <= 0 then $2 else $3)",
                {index, first, loop_step({&earlier}, type, size / 4)});
  }();
  // On integers a count may be negative, and the table has no such entry.
  Binding lookup{.pattern = "(let i = $1 in " + table + " (if i < 0 then 0 else i))",
                 .type = type,
                 .holes = {Type::count()}};
  return fill(
      chooser_.one_of({"(let rec $1 = $2 $3 in $4)", "(let $1 = Y (fun $1 -> $2 $3) in $4)"}),
      {table, memo, entry, loop_step({&lookup}, type, size / 4)});
}

/// A function that opens its pair at once is given one that may diverge, but not its last argument.
/// The choices among closures are recursive, so no pass can tell whether it is ever called.
std::string PcfGenerator::closure_over_pair(const Type& type, int size) {
  const Type pair = Type::pair(type, type);
  const auto number = [&] { return leaf(Type::natural(), -1); };
  const std::string choose = "(fix c -> fun n g h -> ifz n then g else c (n / 2) h g)";
  std::string opener = "(fix o -> fun (a, b) i -> ifz i then a else o (b, a) (i / 2))";
  if (chooser_.percent(50))
    opener = fill("($1 $2 $3 (fun (a, b) i -> ifz i then b else a))", {choose, number(), opener});
  return fill("($1 $2 ($3 $4) $5 $6)",
              {choose, number(), opener, sometimes_divergent(pair, size / 2),
               lambda(Type::arrow(Type::natural(), type), size / 3), number()});
}

std::string PcfGenerator::sometimes_divergent(const Type& type, int size) {
  return fill("(ifz $1 % 3 then (fix w -> w) else $2)",
              {leaf(Type::natural(), -1), term(type, size - 1)});
}

/// Most of these are black holes, which are cheap to run and known for certain to diverge.
std::string PcfGenerator::divergence(const Type& type, int size) {
  const std::string self = chooser_.fresh("w");
  const auto knot = [&] {
    const Block block(*this);
    return fill("(fix $1 -> $2)", {bind(type), term(type, size - 1)});
  };
  return chooser_.produce({
      {"black hole", 4, [&] { return fill("(fix $1 -> $1)", {self}); }},
      {"conditional black hole", 8, [&] { return sometimes_divergent(type, size); }},
      {"endless loop", 1, [&] { return fill("((fix $1 -> fun n -> $1 n) 0)", {self}); }},
      {"arbitrary fixed point", when(size > 1, 2), knot},
  });
}

} // namespace pcfc::tools
