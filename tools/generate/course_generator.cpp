// Programs for other people's compilers: PCF with no arguments, in just the constructs that one
// dialect has. Most end soon and keep to small numbers, and the reference picks those that do.
#include "generate/generators.h"

#include "generate/type.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace pcfc::tools {
namespace {

using Kind = Type::Kind;

/// So few that they often hide one another.
constexpr auto number_names = std::to_array<std::string_view>({"x", "y", "n", "a", "b2"});
constexpr auto function_names = std::to_array<std::string_view>({"f", "g", "h", "go", "k1"});

class CourseGenerator {
public:
  CourseGenerator(const dialect::Dialect& dialect, std::uint64_t largest, Chooser& chooser)
      : dialect_(dialect), largest_(largest), chooser_(chooser),
        has_one_result_(dialect.results == dialect::Results::one_number),
        can_count_down_(dialect.has("-") || dialect.has("pred")) {
    for (const char* const feature :
         {"capturing closure", "shadowing", "recursion", "partial application", "unused argument"})
      chooser.note(feature, false);
  }

  std::string program() {
    std::string text = polymorphic_identity();
    for (unsigned left = chooser_.between(3, 7); left > 0; --left) {
      text += definition(chooser_.between(1, 3), /*is_top_level=*/true) + "\n";
      if (!has_one_result_ && chooser_.percent(35))
        text += result();
    }
    return text + result();
  }

private:
  struct Variable {
    std::string name;
    Type type;
    /// The functions around its binder.
    unsigned level = 0;
    /// For a function inside its own body: the parameter that its calls must count down.
    std::string counter = {};
    bool is_used = false;
  };

  [[nodiscard]] unsigned with(std::string_view construct, unsigned weight) const {
    return when(dialect_.has(construct), weight);
  }

  [[nodiscard]] bool has_pairs() const {
    return dialect_.has("pair") && (!dialect_.has("nat") || dialect_.has("product"));
  }

  /// Sometimes defines `same`, which `term` then uses at two types.
  std::string polymorphic_identity() {
    has_identity_ = dialect_.polymorphism != dialect::Polymorphism::none && chooser_.percent(30);
    if (!has_identity_)
      return "";
    return dialect_.polymorphism == dialect::Polymorphism::all && chooser_.percent(50)
               ? "let same = (fun x -> x) (fun x -> x)\n"
               : "let same x = x\n";
  }

  /// It calls the latest functions, so that little is defined in vain.
  std::string result() {
    if (dialect_.results == dialect::Results::any && chooser_.percent(20))
      return "(" + term(any_type(/*order=*/0), 3) + ")\n";
    std::vector<std::string> parts{use(Type::natural(), 2, /*prefers_call=*/true)};
    for (unsigned more = with("+", has_one_result_ ? 3 : chooser_.below(2)); more > 0; --more)
      parts.push_back(use(Type::natural(), 2, /*prefers_call=*/true));
    return "(" + llvm::join(parts, " + ") + ")\n";
  }

  Type any_type(unsigned order) {
    const std::size_t kind =
        chooser_.weighted({6, with("true", 1), when(has_pairs(), 1), when(order > 0, 5)});
    if (kind < 2)
      return kind == 0 ? Type::natural() : Type::boolean();
    const Type left = any_type(kind == 3 ? order - 1 : 0);
    return kind == 2 ? Type::pair(left, any_type(0))
                     : Type::arrow(left, any_type(chooser_.percent(65) ? 1 : 0));
  }

  std::string name_for(const Type& type) {
    return chooser_.one_of(type.is(Kind::arrow) ? function_names : number_names);
  }

  void bind(Variable variable, bool is_top_level = false) {
    // Where the dialect forbids a name to be hidden, it is written with another.
    const dialect::Redeclaration rule = dialect_.names.redeclaration;
    const bool may_hide = is_top_level ? rule == dialect::Redeclaration::anywhere
                                       : rule != dialect::Redeclaration::never;
    if (may_hide &&
        llvm::any_of(scope_, [&](const Variable& it) { return it.name == variable.name; }))
      chooser_.note("shadowing");
    variable.level = level_;
    scope_.push_back(std::move(variable));
  }

  [[nodiscard]] const Variable* visible(const std::string& name) const {
    return &*llvm::find_if(llvm::reverse(scope_),
                           [&](const Variable& it) { return it.name == name; });
  }

  /// A `let` without its body. Its name stays in scope.
  std::string definition(unsigned depth, bool is_top_level) {
    if (const std::optional<std::string> text =
            chooser_.percent(35) ? partial_application(depth, is_top_level) : std::nullopt)
      return *text;
    Type type = any_type(2);
    const bool is_recursive = type.is(Kind::arrow) && can_count_down_ &&
                              (dialect_.has("fix") || dialect_.has("define rec")) &&
                              chooser_.percent(35);
    if (is_recursive)
      type.parts[0] = Type::count();
    const std::string name = name_for(type);
    const auto mutual = [&] {
      // The first function only lowers the counter, and the second calls the first.
      const std::string second = chooser_.fresh("other");
      return fill("let rec $1 n = ifz n then $2 0 else $2 (pred n) and $2$3",
                  {name, second, abstraction(type, depth, " = ", name)});
    };
    const bool has_and =
        dialect_.has(!is_top_level && dialect_.has("local define") ? "local and" : "and");
    const std::string text = chooser_.produce({
        {"mutual recursion", when(is_recursive && has_and, 1), mutual},
        {"let", when(!is_recursive, 2),
         [&] { return fill("let $1 = $2", {name, term(type, depth)}); }},
        {"let with parameters", when(!is_recursive && type.is(Kind::arrow), 3),
         [&] { return "let " + name + abstraction(type, depth, " = "); }},
        {"let rec", when(is_recursive, 2),
         [&] { return "let rec " + name + abstraction(type, depth, " = ", name); }},
        {"let of fix", with("fix", when(is_recursive, 1)),
         [&] { return fill("let $1 = $2", {name, fixed_point(type, depth)}); }},
    });
    bind({name, type}, is_top_level);
    return text;
  }

  /// A `let` that gives the latest function of two arguments or more its first, if there is one.
  std::optional<std::string> partial_application(unsigned depth, bool is_top_level) {
    for (std::size_t index = scope_.size(); index-- > 0;) {
      const Type type = scope_[index].type;
      if (!type.is(Kind::arrow) || !type.right().is(Kind::arrow) ||
          !arguments_for(index, type.right()))
        continue;
      const std::array parts{name_for(type), call(index, type.right(), depth)};
      bind({parts[0], type.right()}, is_top_level);
      return fill("let $1 = $2", parts);
    }
    return std::nullopt;
  }

  std::string fixed_point(const Type& type, unsigned depth) {
    const std::string name = name_for(type);
    return "fix " + name + abstraction(type, depth, " -> ", name);
  }

  /// One parameter or more, the separator and the body. It is recursive if it has a name.
  std::string abstraction(Type type, unsigned depth, const std::string& separator,
                          const std::string& self = "") {
    const std::size_t outer = scope_.size();
    const llvm::SaveAndRestore inside(level_, level_ + 1);
    const Type whole = type;
    // It stays out of reach until the test has found the counter above 0.
    if (!self.empty())
      bind({self, {Kind::variable}});
    const std::size_t first = scope_.size();
    std::string text;
    do {
      std::string name = name_for(type.left());
      while (llvm::any_of(llvm::drop_begin(scope_, outer),
                          [&](const Variable& it) { return it.name == name; }))
        name = chooser_.fresh("p");
      if (!self.empty() && scope_.size() == first && chooser_.percent(20)) {
        if (dialect_.names.parameter_may_hide_function)
          chooser_.note("parameter that hides its function");
        name = self;
      }
      bind({name, type.left()});
      text += " " + name;
      type = Type(type.right());
    } while (type.is(Kind::arrow) && chooser_.percent(50));

    const std::string body =
        self.empty() ? term(type, depth) : countdown(outer, whole, type, depth);
    chooser_.note("unused argument", llvm::any_of(llvm::drop_begin(scope_, first),
                                                  [](const Variable& it) { return !it.is_used; }));
    scope_.resize(outer);
    return text + separator + body;
  }

  std::string countdown(std::size_t self, const Type& whole, const Type& type, unsigned depth) {
    const std::string counter = scope_[self + 1].name;
    scope_[self + 1].is_used = true;
    const std::string base = term(type, std::max(depth, 1U) - 1);
    scope_[self].type = whole;
    scope_[self].counter = counter;
    const std::string step = type.is(Kind::natural) && chooser_.percent(70)
                                 ? fill(sum_pattern(), {call(self, type, depth), term(type, depth)})
                                 : term(type, std::max(depth, 1U));
    return fill(dialect_.has("<") && dialect_.has("if") ? "if $1 < 1 then $2 else $3"
                                                        : "ifz $1 then $2 else $3",
                {counter, base, step});
  }

  /// Something that depends on $1, and on $2 if the dialect can add.
  std::string sum_pattern() {
    if (dialect_.has("+"))
      return chooser_.one_of({"($1) + ($2)", "($2) + ($1)"});
    return dialect_.has("succ") ? "succ ($1)" : "$1";
  }

  /// The arguments after which a variable has the type, if there are any such.
  [[nodiscard]] std::optional<unsigned> arguments_for(std::size_t index, const Type& wanted) const {
    const Variable& variable = scope_[index];
    if (visible(variable.name) != &variable ||
        (!variable.counter.empty() && visible(variable.counter) != &scope_[index + 1]))
      return std::nullopt;
    unsigned count = 0;
    for (const Type* type = &variable.type;; type = &type->right(), ++count) {
      if (type->fits(wanted) && (count > 0 || variable.counter.empty()))
        return count;
      if (!type->is(Kind::arrow))
        return std::nullopt;
    }
  }

  std::string call(std::size_t index, const Type& wanted, unsigned depth) {
    const std::optional<unsigned> count = arguments_for(index, wanted);
    if (!count)
      return construct(wanted, 0);
    scope_[index].is_used = true;
    const Variable variable = scope_[index];
    chooser_.note("capturing closure", variable.level > 0 && variable.level < level_);
    chooser_.note("recursion", !variable.counter.empty());
    chooser_.note("partial application", *count > 0 && wanted.is(Kind::arrow));
    std::string text = variable.name;
    const Type* type = &variable.type;
    for (unsigned given = 0; given < *count; ++given, type = &type->right())
      text +=
          " (" +
          (given == 0 && !variable.counter.empty() ? "pred " + variable.counter
                                                   : term(type->left(), std::max(depth, 1U) - 1)) +
          ")";
    return text;
  }

  /// A variable, with as many arguments as it needs. Late, local and unused ones are likelier.
  std::string use(const Type& wanted, unsigned depth, bool prefers_call = false) {
    std::vector<unsigned> weights{0};
    for (std::size_t index = 0; index < scope_.size(); ++index) {
      const std::optional<unsigned> count = arguments_for(index, wanted);
      const unsigned favour = count > 0U ? when(depth > 0, prefers_call ? 8 : 2) : 1;
      const Variable& variable = scope_[index];
      weights.push_back(when(count.has_value(), favour * (index + 2) * (variable.is_used ? 1 : 3) *
                                                    (variable.level > 0 ? 3 : 1)));
    }
    if (llvm::all_equal(weights))
      return construct(wanted, 0);
    return call(chooser_.weighted(weights) - 1, wanted, depth);
  }

  std::string term(const Type& type, unsigned depth) {
    if (type.is(Kind::count))
      return numeral(4);
    if (depth == 0)
      return chooser_.percent(75) ? use(type, 0) : construct(type, 0);
    const auto part = [&](const Type& of) { return term(of, depth - 1); };
    return chooser_.produce({
        {"variable", 8, [&] { return use(type, depth); }},
        {"construction", 9, [&] { return construct(type, depth); }},
        {"ifz", 2,
         [&] {
           return fill("ifz $1 then $2 else $3", {part(Type::natural()), part(type), part(type)});
         }},
        {"if", with("if", 2),
         [&] {
           return fill("if $1 then $2 else $3", {part(Type::boolean()), part(type), part(type)});
         }},
        {"local let", with("let", 4), [&] { return local(type, depth); }},
        {"let of a pair", with("let pair", when(has_pairs(), 1)),
         [&] { return split(type, depth); }},
        {"projection", with("fst", when(has_pairs(), 1)),
         [&] {
           return chooser_.percent(50) ? "fst (" + part(Type::pair(type, Type::natural())) + ")"
                                       : "snd (" + part(Type::pair(Type::natural(), type)) + ")";
         }},
        {"application", 2,
         [&] {
           const Type argument = any_type(1);
           return fill("($1) ($2)", {part(Type::arrow(argument, type)), part(argument)});
         }},
        {"polymorphic use", when(has_identity_, 2),
         [&] { return "same same (" + part(type) + ")"; }},
        {"Y", with("Y", 1), [&] { return "fix unused -> (" + part(type) + ")"; }},
        {"case", with("case", 1),
         [&] {
           return fill(chooser_.percent(with("ifz case", 50))
                           ? "ifz $1 { z => $2 | s p => $3 }"
                           : "rec $1 { z => $2 | s p with _ => $3 }",
                       {part(Type::natural()), part(type), part(type)});
         }},
        {"applied fix", with("fix", when(can_count_down_, 1)),
         [&] {
           return fill("($1) $2",
                       {fixed_point(Type::arrow(Type::count(), type), depth - 1), numeral(4)});
         }},
    });
  }

  std::string local(const Type& type, unsigned depth) {
    const std::string defined = definition(depth - 1, /*is_top_level=*/false);
    const std::string body = term(type, depth - 1 + chooser_.below(2));
    chooser_.note("unused let", !scope_.back().is_used);
    scope_.pop_back();
    return defined + " in " + body;
  }

  std::string split(const Type& type, unsigned depth) {
    const Type pair = Type::pair(any_type(0), any_type(1));
    const std::array parts{name_for(pair.left()), chooser_.fresh("q"), term(pair, depth - 1)};
    bind({parts[0], pair.left()});
    bind({parts[1], pair.right()});
    const std::string body = term(type, depth - 1);
    scope_.resize(scope_.size() - 2);
    return fill("let ($1, $2) = $3 in ", parts) + body;
  }

  std::string construct(const Type& type, unsigned depth) {
    const unsigned below = std::max(depth, 1U) - 1;
    if (type.is(Kind::arrow))
      return "fun" + abstraction(type, depth, " -> ");
    if (type.is(Kind::pair))
      return fill("(($1), ($2))", {term(type.left(), below), term(type.right(), below)});
    if (depth == 0)
      return type.is(Kind::boolean) ? chooser_.one_of({"true", "false"})
                                    : numeral(chooser_.percent(85) ? 9 : 1000);
    return type.is(Kind::boolean) ? condition(below) : arithmetic(below);
  }

  std::string condition(unsigned depth) {
    const bool compares = chooser_.percent(75);
    const Type operand = compares ? Type::natural() : Type::boolean();
    std::vector<std::string_view> operators{"&&", "||"};
    if (compares)
      operators = {"==", "==", "<", "<", "!=", "<=", ">", ">="};
    llvm::erase_if(operators, [&](std::string_view op) { return !dialect_.has(op); });
    if (operators.empty())
      return construct(Type::boolean(), 0);
    const bool negates = chooser_.percent(with("not", 10));
    return fill(negates ? "not (($1) $2 ($3))" : "($1) $2 ($3)",
                {term(operand, depth), chooser_.one_of(operators), term(operand, depth)});
  }

  std::string arithmetic(unsigned depth) {
    const auto number = [&] { return term(Type::natural(), depth); };
    const auto binary = [&](const std::string& pattern) {
      return fill(pattern, {number(), number(), numeral(9)});
    };
    const bool is_careful = dialect_.numbers == dialect::Numbers::never_negative;
    const std::string divisor = dialect_.may_divide_by_zero ? "($2)" : "(($2) + 1)";
    const bool prints = dialect_.has("print") || dialect_.has("print number");
    const auto printed = [&] {
      const std::string text =
          dialect_.has("print") ? chooser_.one_of({"", "a=", "b ", "c: "}) : "";
      return fill("print \"$1\" ($2)", {text, number()});
    };
    return chooser_.produce({
        {"numeral", when(!dialect_.has("+"), 1), [&] { return numeral(9); }},
        {"succ", with("succ", 3), [&] { return fill("succ ($1)", {number()}); }},
        {"pred", with("pred", 2), [&] { return fill("pred ($1)", {number()}); }},
        {"+", with("+", 4), [&] { return binary("($1) + ($2)"); }},
        {"-", with("-", 3),
         [&] { return binary(is_careful ? "(($1) + (($2) + $3)) - $3" : "($1) - ($2)"); }},
        {"*", with("*", 2), [&] { return binary("($1) * ($2)"); }},
        {"/", with("/", 1), [&] { return binary("($1) / " + divisor); }},
        {"%", with("%", 1), [&] { return binary("($1) % " + divisor); }},
        {"^", with("^", 1), [&] { return fill("($1) ^ $2", {number(), numeral(3)}); }},
        {"recursor", with("recursor", 1),
         [&] {
           return fill("rec $1 { z => $2 | s p with r => r + p + ($3) }",
                       {numeral(4), number(), number()});
         }},
        {"print", when(prints, 3), printed},
        {"prints whose order matters", with("+", when(prints, 1)),
         [&] { return fill("($1) + ($2)", {printed(), printed()}); }},
    });
  }

  std::string numeral(unsigned most) {
    return chooser_.numeral(0, std::min<std::uint64_t>(most, largest_));
  }

  const dialect::Dialect& dialect_;
  std::uint64_t largest_;
  Chooser& chooser_;
  bool has_one_result_;
  bool can_count_down_;
  bool has_identity_ = false;
  std::vector<Variable> scope_;
  unsigned level_ = 0;
};

} // namespace

std::string generate_for_dialect(const dialect::Dialect& dialect, std::uint64_t largest,
                                 Chooser& chooser) {
  return CourseGenerator(dialect, largest, chooser).program();
}

} // namespace pcfc::tools
