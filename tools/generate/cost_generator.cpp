// Programs whose cost an optimiser could easily raise: they have big invariants, costly operands
// that are seldom needed, long chains of closures, and results that come through tail calls.
#include "generate/generators.h"

namespace pcfc::tools {
namespace {

/// At -O0 a lazy accumulator grows into a chain of thunks, which would hide any other cost. So
/// every loop here tests what it carries.
constexpr std::string_view helpers =
    R"(let rec work k a = ifz k then a else ifz a then work (k - 1) 5 else work (k - 1) (a * a % 7)
let rec times g k x = ifz k then x else ifz x then times g (k - 1) 1 else times g (k - 1) (g x % 1000)
let pick c x = ifz c then x + 1 else x
)";

/// Each shape defines `f n big`, where `big` is evaluated and has about `n` digits.
class CostlyPcf {
public:
  explicit CostlyPcf(Chooser& chooser) : chooser_(chooser) {}

  std::string program() {
    const std::string shape = chooser_.produce({
        {"cost-loop", 2, [&] { return loop(); }},
        {"cost-recursion", 2, [&] { return recursion(); }},
        {"cost-tail-result", 2, [&] { return tail_result(); }},
        {"cost-closure-chain", 2, [&] { return closure_chain(); }},
        {"cost-closure-factory", 2, [&] { return closure_factory(); }},
        {"cost-counted-closures", 2, [&] { return counted_closures(); }},
        {"cost-knot", 3, [&] { return knot(); }},
        {"cost-tuples", 1, [&] { return tuples(); }},
        {"cost-nested-recurrence", 1, [&] { return nested_recurrence(); }},
        {"cost-rare-sum", 2, [&] { return rare_sum(); }},
        {"cost-constant", 2, [&] { return constant(); }},
        {"cost-unneeded-recursion", 1, [&] { return unneeded_recursion(); }},
        {"cost-long-loop", 2, [&] { return long_loop(); }},
    });
    return fill("$1$2\nfun n -> let big = $3 ^ (n * $4) in ifz big then 0 else f n big % 1000003\n",
                {std::string(helpers), shape, chooser_.numeral(2, 9), chooser_.numeral(1, 3)});
  }

private:
  std::string small() {
    return fill(chooser_.one_of({"$1", "n", "n % $1", "n + $1"}), {chooser_.numeral(1, 9)});
  }

  /// It takes time that grows with the size.
  std::string costly() {
    return fill(chooser_.one_of({"big + $1", "big - $1", "big * $1", "big / ($1 + 2)", "big * big",
                                 "big + big", "big % 1000003", "work n $1"}),
                {chooser_.numeral(1, 9)});
  }

  /// A test that is nearly always 0.
  std::string seldom() { return chooser_.one_of({"n / 1000000", "n - 900000", "1 - n % 5000"}); }
  std::string fewer() { return "(n - " + chooser_.numeral(1, 3) + ")"; }

  /// It is cheap as it stands.
  std::string term() {
    return chooser_.produce({
        {"cost-small", 2, [&] { return small(); }},
        {"cost-guarded-product", 3,
         [&] { return fill("let m = $1 in ifz m then 0 else m * ($2)", {seldom(), costly()}); }},
        {"cost-guarded", 1,
         [&] { return fill("ifz $1 then $2 else $3", {seldom(), small(), costly()}); }},
        {"cost-unused", 1,
         [&] {
           return fill("let c = $1 in ifz $2 then $3 else c + c", {costly(), seldom(), small()});
         }},
    });
  }

  std::string loop() {
    return fill("let rec go n big t = ifz big then 0 else ifz n then t else ifz t then go $1 big 1 "
                "else go $1 big (t + ($2))\nlet f n big = go n big 1",
                {fewer(), term()});
  }

  std::string recursion() {
    const bool multiplies = chooser_.percent(50);
    return fill("let rec f n big = ifz n then $1 else ($2) $3 f $4 big",
                {chooser_.one_of({"0", "0", "1"}), multiplies ? small() : term(),
                 multiplies ? "*" : "+", fewer()});
  }

  std::string tail_result() {
    const std::string use = chooser_.one_of({
        "let rest = $1 in ifz $2 then rest + 1 else rest",
        "pick ($2) ($1)",
        "(ifz big then pick 0 else pick ($2)) ($1)",
        "let (c, rest) = (ifz n % 2 then ($2, $1) else (1, $1)) in pick c rest",
    });
    return "let rec f n big = ifz n then 0 else " +
           fill(use, {"f " + fewer() + " big", "n % " + chooser_.numeral(4000, 9000)});
  }

  std::string closure_chain() {
    return fill("let rec build n big k = ifz big then k else ifz n then k else let c = $1 in\n"
                "  build (n - 1) big (fun i -> ifz i then $2 else k (i - 1))\n"
                "let f n big = build n big (fun i -> i) (n + $3)",
                {costly(), chooser_.one_of({"c * c", "c % 7 + c % 5"}), chooser_.numeral(0, 5)});
  }

  std::string closure_factory() {
    const std::string body = chooser_.one_of({
        "let g = make (n - 1) big in if n == 1 then (fun x -> g (g x)) else g",
        "let c = $1 in fun x -> ifz c then 0 else x + 1",
        "ifz $1 then make (n - 1) big else (fun x -> x + 2)",
    });
    return fill("let rec make n big = ifz n then (fun x -> x + 1) else $1\n"
                "let f n big = times (make n big) n 0",
                {fill(body, {costly()})});
  }

  /// A loop shares the first few closures of a chain, whose counter may be small or big.
  std::string counted_closures() {
    return fill("let rec make k = ifz k then (fun x -> x + $1) else let rest = make (k - $2) in\n"
                "  fun x -> ifz x % $3 then x / 2 + $1 else rest (x + 1)\n"
                "let f n big = times (make ($4)) n 0",
                {chooser_.numeral(1, 9), chooser_.numeral(1, 3), chooser_.numeral(2, 9),
                 chooser_.one_of({"big", "big", "n % 5", "ifz n % 2 then big else 3"})});
  }

  /// Unless the table is shared, each entry is computed again at each use.
  std::string knot() {
    return fill("let rec memo g = let h = g 0 in let o = memo (fun i -> g (2 * i + 1)) in\n"
                "  let e = memo (fun i -> g (2 * i + 2)) in\n"
                "  fun i -> ifz i then h else ifz i % 2 then e (i / 2 - 1) else o (i / 2)\n"
                "let f m big = let rec t = memo (fun n -> ifz n then 1 else\n"
                "  (t $1 + t (n / $2) + ($3)) % 1009) in t m",
                {fewer(), chooser_.numeral(2, 9), term()});
  }

  /// The tuple is always built, but its components are seldom needed.
  std::string tuples() {
    return fill("let rec go n big p = ifz n then (ifz $1 then 0 else fst (fst p)) else\n"
                "  go $2 big (let ((a, b), c) = p in ((b, $3), a + ($4)))\n"
                "let f n big = go n big ((big, 1), 2)",
                {seldom(), fewer(), costly(), term()});
  }

  /// The inner loop runs once, and its invariant is the outer function's recursive call.
  std::string nested_recurrence() {
    const std::string offset = chooser_.one_of({"k c", "(ifz c % 2 then k c else k (c - 1))"});
    return fill("let rec inner k c n x = ifz n then x else inner k c (n - 1) (x * $1 + $2)\n"
                "let rec outer m d = ifz d then 1 else 1 + inner (ifz m then outer m else succ) "
                "(d - 1) (m + 1) 0\nlet f n big = outer (1 / big) (n / 150)",
                {chooser_.numeral(1, 3), offset});
  }

  /// Nearly every call is a tail call, though not one that names the function.
  std::string rare_sum() {
    return fill("let rec go k n = ifz n then 0 else ifz n % $1 then 1 + go k (n - 1) else k $2\n"
                "let rec f n big = go (ifz big then pred else (fun m -> f m big)) n",
                {chooser_.numeral(4000, 9000), fewer()});
  }

  /// Two costly constants, a number and a function. Each is used in one place, in a loop.
  std::string constant() {
    return fill("let c = work $1 3\n"
                "let g = let d = work $1 2 in ifz d then pred else (fun x -> x + d)\n"
                "let rec go n t = ifz n then t else ifz t then go $2 1 else go $2 (g t + c)\n"
                "let f n big = ifz n / 1000 then 0 else go n 1",
                {chooser_.numeral(20000, 40000), fewer()});
  }

  /// The result of the recursive call is seldom needed.
  std::string unneeded_recursion() {
    return fill("let rec down n = ifz n then 1 else n % 7 + (ifz $1 then 2 else down (n - 1))\n"
                "let f n big = times (fun x -> down (n + x)) (n / 100) 1",
                {seldom()});
  }

  /// The body of the loop is too long to be compiled as one function, and its branches join again.
  std::string long_loop() {
    std::string body;
    for (unsigned left = chooser_.between(350, 450); left > 0; --left)
      body += fill(chooser_.one_of({"  let t = ifz t % 3 then t * $1 + n else t + $1 in\n",
                                    "  let t = if t < n then t / 2 + t else (t + n) % 1009 in\n"}),
                   {chooser_.numeral(2, 9)});
    return "let rec go n t = ifz n then t else\n" + body +
           "  ifz t then go (n - 1) 1 else go (n - 1) (t % 1000003)\nlet f n big = go (n % 4) n";
  }

  Chooser& chooser_;
};

constexpr std::string_view lazy_helpers =
    R"(def count = Y (\f n. copy n as a, b in cond a 0 (S (f (pred b))));
def double = \n. iter n 0 (\x. S (S x));
def halves = Y (\f n. copy n as a, b in cond a 0 (S (f (sub b 2))));
)";

/// A lazy number that uses the variable once.
std::string stream(Chooser& chooser, const std::string& variable) {
  return fill(chooser.one_of({"count $1", "halves $1", "double (count $1)", "S (count $1)"}),
              {variable});
}

} // namespace

Generated generate_costly_pcf(Chooser& chooser) {
  return {CostlyPcf(chooser).program(), {Parameter::count}};
}

Generated generate_costly_lrec(Chooser& chooser) {
  const std::string body = chooser.produce({
      {"cost-same-stream-twice", 2,
       [&] {
         const std::string same = stream(chooser, "$1");
         return fill("$1 ($2) ($3)",
                     {chooser.one_of({"add", "mul", "eq"}), fill(same, {"a"}), fill(same, {"b"})});
       }},
      {"cost-head-of-stream", 1,
       [&] { return fill("cond ($1) 1 ($2)", {stream(chooser, "a"), stream(chooser, "b")}); }},
      {"cost-under-successor", 2,
       [&] {
         // The exponent looks endless until it is folded.
         return fill("cond (cond (lt 0 a) (S (pow (add b 2) (add 1 $1))) 0) 1 2",
                     {chooser.numeral(2000, 9000)});
       }},
  });
  return {fill("$1\\n. copy n as a, b in $2 : N -o N;\n", {std::string(lazy_helpers), body}),
          {Parameter::count}};
}

} // namespace pcfc::tools
