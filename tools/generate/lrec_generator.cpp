// Random L_rec that is linear by construction, with lazy numbers and unbounded recursors.
// Its numbers stay small, since the paper's machine counts in unary.
#include "generate/generators.h"

#include "generate/type.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <optional>

namespace pcfc::tools {
namespace {

using Kind = Type::Kind;

/// A variable, or a term that holds variables. It must be used exactly once.
struct Resource {
  std::string text;
  Type type;
};
using Owed = std::vector<Resource>;

/// Example 1 of "Linear Recursion". Each may use those before it.
constexpr auto paper_definitions = std::to_array<std::pair<llvm::StringRef, llvm::StringRef>>({
    {"I", R"(\x. x)"},
    {"pr1", R"(\x. let <a, b> = x in rec <b, 0> a I I)"},
    {"pr2", R"(\x. let <a, b> = x in rec <a, 0> b I I)"},
    {"C", R"(\x. rec <x, 0> <0, 0> (\p. let <a, b> = p in <S a, S b>) I)"},
    {"plus", R"(\m n. rec <m, 0> n (\x. S x) I)"},
    {"times", R"(\m n. rec <m, 0> 0 (plus n) I)"},
});

class LrecGenerator {
public:
  LrecGenerator(Chooser& chooser, bool is_total)
      : chooser_(chooser), is_total_(is_total), is_lazy_(chooser.percent(65)),
        may_diverge_(chooser.percent(45) && !is_total) {}

  LrecTerm closed_term(const LrecShape& shape) {
    const Type type = random_type(shape.type_depth, shape.is_data);
    std::string text = term(type, {}, shape.size);
    for (const auto& [name, definition] : llvm::reverse(paper_definitions))
      text = llvm::join(llvm::split(text, name), "(" + definition.str() + ")");
    return {text, written(type)};
  }

  Generated program() {
    std::string text;
    // Some passes give up on a whole program, so the programs that are meant for them stay short.
    const bool is_consumed = chooser_.percent(35);
    for (unsigned left = is_consumed ? 0 : chooser_.between(0, 2); left > 0; --left) {
      const Type type{Kind::arrow, {random_type(1), random_type(1)}};
      const std::string name = chooser_.fresh("f");
      text += fill("def $1 = $2;\n", {name, term(type, {}, 8)});
      definitions_.push_back({name, type});
    }
    const Type result =
        Type::parse(is_consumed ? "n" : chooser_.one_of({"n", "n", "n*n", "n*(n>n)"}));
    Owed owed{{"a", Type::natural()}, {"b", Type::natural()}};
    llvm::append_range(owed, definitions_);
    std::string body =
        term(result, owed, is_consumed ? 1 : static_cast<int>(chooser_.between(6, 26)));
    if (is_consumed)
      body = consumed(body, text);
    text += fill("(\\a b. $1) : N -o N -o $2;\n", {body, written(result)});

    for (const auto& [name, definition] : llvm::reverse(paper_definitions))
      if (llvm::StringRef(text).contains(name))
        text = fill("def $1 = $2;\n$3", {name.str(), definition.str(), text});
    return {text, {Parameter::count, Parameter::count}};
  }

private:
  /// Passes `number`, or in some runs a number with no value, to a loop that `definitions` gains.
  /// The loop prints before it needs the number, or else it looks only at the number's head.
  std::string consumed(const std::string& number, std::string& definitions) {
    const bool prints = chooser_.percent(50);
    chooser_.note(prints ? "put" : "test of a head");
    definitions += fill(
        R"(def use = Y (\f n x. copy n as i, j in ifz i then (erase f in erase j in $1) else $2);)"
        "\n",
        {prints ? "x" : "cond x 1 2",
         prints ? R"((let !k = put "line {N}\n" j in f (sub k 1) x))" : "f (div j 2) x"});
    return fill("(copy a as turn, a in use $1 (cond (mod turn 3) $2 $3))",
                {chooser_.numeral(1, 3), prints ? "(Y I)" : "(S (Y I))", number});
  }

  /// A term of this type that uses all that is owed.
  std::string term(const Type& type, Owed owed, int size) {
    if (size <= 0)
      return settle(type, std::move(owed));
    const bool owes = !owed.empty();
    const bool is_number = type.is(Kind::natural);
    const auto owes_a = [&](Kind kind) { return find(owed, kind).has_value(); };
    const auto definition = [&] {
      owed.push_back(definitions_[chooser_.below(definitions_.size())]);
      return term(type, owed, size - 1);
    };
    return chooser_.produce({
        {"construction", is_number ? 16U : 24U, [&] { return construct(type, owed, size); }},
        {"copy", when(owes, owed.size() < 4 ? 12 : 3), [&] { return copy(type, owed, size); }},
        {"erase", when(owes, 1), [&] { return erase(type, owed, size); }},
        {"application", when(owes_a(Kind::arrow), 14), [&] { return apply(type, owed, size); }},
        {"let pair", when(owes_a(Kind::pair), 14), [&] { return split(type, owed, size); }},
        {"let", when(size > 2, 6), [&] { return let(type, owed, size); }},
        {"definition", when(!definitions_.empty(), 1), definition},
        {"conditional", when(size > 2, 5), [&] { return conditional(type, owed, size); }},
        {"recursion", when(size > 2, 12), [&] { return recursion(type, owed, size); }},
    });
  }

  /// The same, in few nodes.
  std::string settle(const Type& type, Owed owed) {
    if (owed.size() == 1 && owed.front().type.fits(type))
      return owed.front().text;
    if (owed.empty() && may_diverge_ && chooser_.percent(12))
      return divergence(type);
    if (owed.empty() && chooser_.percent(3))
      return "M";
    if (!owed.empty() && chooser_.percent(10))
      return erase(type, std::move(owed), 0);
    if (!type.is(Kind::natural))
      return construct(type, std::move(owed), 0);
    if (owed.empty())
      return chooser_.numeral(0, 3);
    if (find(owed, Kind::arrow))
      return apply(type, std::move(owed), 0);
    if (find(owed, Kind::pair))
      return split(type, std::move(owed), 0);
    const Resource first = take(owed, 0);
    return fill(is_lazy_ && chooser_.percent(50) ? "(plus $1 $2)" : "(add $1 $2)",
                {first.text, settle(type, std::move(owed))});
  }

  std::string divergence(const Type& type) {
    const bool lazy_number = is_lazy_ && type.is(Kind::natural);
    return chooser_.produce({
        {"omega", 2, [] { return std::string("(Y I)"); }},
        {"S omega", when(lazy_number, 4),
         [&] { return chooser_.one_of({"(S (Y I))", "(S (S (Y I)))"}); }},
        {"infinity", when(lazy_number, 2), [] { return std::string(R"((Y (\n. S n)))"); }},
    });
  }

  std::string construct(const Type& type, Owed owed, int size) {
    if (type.is(Kind::arrow)) {
      const std::string parameter = bind(owed, type.left());
      return fill("(\\$1. $2)", {parameter, term(type.right(), std::move(owed), size - 1)});
    }
    if (type.is(Kind::pair))
      return parts("<$1, $2>", type.parts, owed, size);

    const auto form = [&](llvm::ArrayRef<std::string_view> patterns, std::size_t arity) {
      return parts(chooser_.one_of(patterns), std::vector(arity, type), owed, size);
    };
    const auto minimiser = [&] {
      return parts("(mu $1 $2 (sub (mod $3 4)))", {type, type, type}, owed, size);
    };
    return chooser_.produce({
        {"S", when(is_lazy_, 8), [&] { return form({"(S $1)"}, 1); }},
        {"succ, pred, iszero", 5,
         [&] { return form({"(succ $1)", "(pred $1)", "(iszero $1)"}, 1); }},
        {"arithmetic", 7,
         [&] {
           return form({"(add $1 $2)", "(add $1 $2)", "(sub $1 $2)", "(mul (mod $1 4) $2)",
                        "(div $1 $2)", "(mod $1 $2)", "(eq $1 $2)", "(lt $1 $2)",
                        "(pow (mod $1 3) (mod $2 3))"},
                       2);
         }},
        {"Example 1", 4,
         [&] {
           return form({"(plus $1 $2)", "(times (mod $1 4) $2)", "(times $1 (mod $2 3))",
                        "(pr1 <$1, $2>)", "(pr2 <$1, $2>)"},
                       2);
         }},
        // With the numeral 1 this is Table 7's `succ`.
        {"near miss of an encoding", when(is_lazy_, 2),
         [&] {
           return form({fill(R"((rec <$1, 0> $2 (\x. S x) I))", {"$1", chooser_.numeral(0, 3)})},
                       1);
         }},
        {"signed arithmetic", 2,
         [&] {
           return form({"(iadd $1 $2)", "(isub $1 $2)", "(imul (mod $1 5) $2)", "(ilt $1 $2)"}, 2);
         }},
        {"mu", when(!is_total_, 1), minimiser},
    });
  }

  std::string copy(const Type& type, Owed owed, int size) {
    const Resource subject = take(owed, chooser_.below(owed.size()));
    const bool by_counting = subject.type.is(Kind::natural) && chooser_.percent(15);
    const std::string pattern =
        by_counting ? "(let <$2, $3> = C $1 in $4)"
                    : chooser_.one_of({"(copy $1 as $2, $3 in $4)", "(copy $1 as $2, $3 in $4)",
                                       "(let <$2, $3> = D $1 in $4)"});
    return fill(pattern, {subject.text, bind(owed, subject.type), bind(owed, subject.type),
                          term(type, owed, size - 1)});
  }

  std::string erase(const Type& type, Owed owed, int size) {
    const Resource subject = take(owed, chooser_.below(owed.size()));
    const char* const pattern = chooser_.percent(70) ? "(erase $1 in $2)" : "(E $1 $2)";
    return fill(pattern, {subject.text, term(type, std::move(owed), size - 1)});
  }

  std::string apply(const Type& type, Owed owed, int size) {
    const Resource function = take(owed, find(owed, Kind::arrow).value_or(0));
    const std::string argument = term(function.type.left(), share(owed, 40), size / 3);
    owed.push_back({fill("($1 $2)", {function.text, argument}), function.type.right()});
    return term(type, std::move(owed), size * 2 / 3);
  }

  std::string split(const Type& type, Owed owed, int size) {
    const Resource pair = take(owed, find(owed, Kind::pair).value_or(0));
    if (chooser_.percent(15)) {
      owed.push_back(chooser_.percent(50) ? Resource{"(fst " + pair.text + ")", pair.type.left()}
                                          : Resource{"(snd " + pair.text + ")", pair.type.right()});
      return term(type, std::move(owed), size - 1);
    }
    const char* const pattern =
        chooser_.percent(15) ? "(let <$2, $3> = unpack $1 in $4)" : "(let <$2, $3> = $1 in $4)";
    return fill(pattern, {pair.text, bind(owed, pair.type.left()), bind(owed, pair.type.right()),
                          term(type, owed, size - 1)});
  }

  std::string let(const Type& type, Owed owed, int size) {
    const Type bound = random_type(2);
    const std::string pattern = chooser_.one_of({"(let $2 = $1 in $3)", R"(((\$2. $3) $1))"});
    return fill(pattern, {term(bound, share(owed, 50), size / 2), bind(owed, bound),
                          term(type, owed, size / 2)});
  }

  std::string conditional(const Type& type, Owed owed, int size) {
    if (chooser_.percent(60))
      return parts("(cond $1 $2 $3)", {Type::natural(), type, type}, owed, size);
    return fill("(ifz $1 then $2 else $3)",
                {term(Type::natural(), share(owed, 40), size / 4), term(type, owed, size / 3),
                 term(type, owed, size / 3)});
  }

  std::string recursion(const Type& type, Owed owed, int size) {
    const Type number = Type::natural();
    const Type step = Type::arrow(type, type);
    // A counter that is not cut down stays lazy.
    const std::string counter = chooser_.percent(35) ? "(mod $1 4)" : "$1";
    const auto loop = [&](const std::string& pattern, const std::vector<Type>& types) {
      return parts(fill(pattern, {counter, "$2", "$3", "$4"}), types, owed, size);
    };
    const auto with_update = [&] {
      const std::string next =
          chooser_.one_of({"<j, i>", "<pred i, S j>", "<i, S j>", "<sub i j, 1>", "<div i 2, j>",
                           "erase i in <j, 0>"});
      return loop(R"((rec <$1, $4> $2 $3 (\p. let <i, j> = p in )" + next + "))",
                  {number, type, step, number});
    };
    const auto unbounded = [&] {
      return parts("(rec $1 $2 $3 $4)", {Type::parse("n*n"), type, step, Type::parse("n*n>n*n")},
                   owed, size);
    };
    return chooser_.produce({
        {"iter", 3, [&] { return loop("(iter $1 $2 $3)", {number, type, step}); }},
        {"bounded rec", 4, [&] { return loop("(rec <$1, 0> $2 $3 I)", {number, type, step}); }},
        {"natrec", 2,
         [&] { return loop("(natrec $1 $2 $3)", {number, type, Type::arrow(number, step)}); }},
        {"rec with an update", when(!is_total_, 4), with_update},
        {"arbitrary rec", when(may_diverge_, 2), unbounded},
        {"arbitrary Y", when(may_diverge_, 1), [&] { return parts("(Y $1)", {step}, owed, size); }},
        {"Y", when(!is_total_, 3), [&] { return countdown(type, owed, size); }},
    });
  }

  std::string countdown(const Type& type, Owed owed, int size) {
    const std::string start = term(Type::natural(), share(owed, 40), size / 4);
    const std::string self = chooser_.fresh("g");
    const std::string counter = chooser_.fresh("n");
    const std::string base = term(type, owed, size / 4);
    owed.push_back({fill("($1 (pred $2b))", {self, counter}), type});
    return fill(R"((Y (\$1 $2. copy $2 as $2a, $2b in )"
                "ifz $2a then (erase $1 in erase $2b in $3) else $4) $5)",
                {self, counter, base, term(type, std::move(owed), size / 2), start});
  }

  /// Fills a pattern with terms of these types, among which what is owed is dealt out.
  std::string parts(const std::string& pattern, const std::vector<Type>& types, const Owed& owed,
                    int size) {
    std::vector<Owed> shares(types.size());
    for (const Resource& resource : owed)
      shares[chooser_.below(shares.size())].push_back(resource);
    std::vector<std::string> terms;
    for (const auto [type, portion] : llvm::zip(types, shares))
      terms.push_back(term(type, portion, (size - 1) / static_cast<int>(types.size())));
    return fill(pattern, terms);
  }

  Owed share(Owed& owed, unsigned chance) {
    Owed taken;
    for (std::size_t index = owed.size(); index-- > 0;)
      if (chooser_.percent(chance))
        taken.push_back(take(owed, index));
    return taken;
  }

  static Resource take(Owed& owed, std::size_t index) {
    Resource resource = std::move(owed[index]);
    owed.erase(owed.begin() + static_cast<std::ptrdiff_t>(index));
    return resource;
  }

  static std::optional<std::size_t> find(const Owed& owed, Kind kind) {
    for (const auto [index, resource] : llvm::enumerate(owed))
      if (resource.type.is(kind))
        return index;
    return std::nullopt;
  }

  std::string bind(Owed& owed, const Type& type) {
    owed.push_back({chooser_.fresh("x"), type});
    return owed.back().text;
  }

  /// Data holds no function.
  Type random_type(int depth, bool is_data = false) {
    if (depth == 0 || chooser_.percent(50))
      return Type::natural();
    return {is_data || chooser_.percent(50) ? Kind::pair : Kind::arrow,
            {random_type(depth - 1, is_data), random_type(depth - 1, is_data)}};
  }

  static std::string written(const Type& type) {
    if (type.is(Kind::natural))
      return "N";
    return fill(type.is(Kind::pair) ? "($1 * $2)" : "($1 -o $2)",
                {written(type.left()), written(type.right())});
  }

  Chooser& chooser_;
  bool is_total_;
  /// Whether it may use S. Programs that do not are compiled differently.
  bool is_lazy_;
  bool may_diverge_;
  Owed definitions_;
};

} // namespace

Generated generate_lrec(Chooser& chooser) {
  return LrecGenerator(chooser, /*is_total=*/false).program();
}

Generated generate_lrec_function(Chooser& chooser) {
  while (true) {
    const LrecTerm term =
        LrecGenerator(chooser, /*is_total=*/false).closed_term({.size = 20, .type_depth = 3});
    if (term.type.find("-o") != std::string::npos)
      return {term.text + " : " + term.type + ";\n"};
  }
}

LrecTerm generate_lrec_term(std::uint64_t seed, const LrecShape& shape) {
  Chooser chooser(seed, 0);
  return LrecGenerator(chooser, shape.is_total).closed_term(shape);
}

} // namespace pcfc::tools
