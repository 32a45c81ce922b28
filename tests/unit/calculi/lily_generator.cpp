#include "unit/calculi/lily_generator.h"

#include "unit/calculi/harness.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace pcfc::calculi::testing {
namespace {

struct Type {
  enum Kind : std::uint8_t { unit, nat, variable, bang, arrow };
  Kind kind;
  std::string text;
  std::vector<Type> parts = {};
};

Type bang(const Type& body) {
  return {Type::bang, "!" + body.text, {body}};
}

Type arrow(const Type& from, const Type& to) {
  return {Type::arrow, fmt::format("({} -o {})", from.text, to.text), {from, to}};
}

struct Variable {
  std::string name;
  Type type;
};
using Variables = std::vector<Variable>;

/// A linear variable whose type is a type variable can only be returned. So there is one exactly
/// when that type is the goal, and it always follows the goal.
class Generator {
public:
  explicit Generator(unsigned seed) : dice_(seed) {}

  Type type(unsigned depth) {
    switch (dice_.below(depth == 0 ? 2 : 4)) {
    case 0: return {Type::unit, "Unit"};
    case 1: return {Type::nat, "Nat"};
    case 2: return bang(type(depth - 1));
    default: {
      const Type from = type(depth - 1);
      return arrow(from, type(depth - 1));
    }
    }
  }

  /// A term of type `goal` that uses each of `linear` once.
  std::string term(const Type& goal, Variables linear, unsigned size) {
    if (size == 0 && linear.size() == 1 && linear.front().type.text == goal.text)
      return linear.front().name;
    const unsigned choice = size == 0 ? 0 : dice_.below(8);
    if (choice == 1 || choice == 2)
      return cut(goal, linear, size);
    if (choice == 3 && linear.empty()) {
      const std::string name = fresh();
      const std::string body = sharing({name, goal}, goal, {}, size - 1);
      return fmt::format("(rec {} : {}. {})", name, goal.text, body);
    }
    if ((choice == 4 || choice == 5) && !shared_.empty())
      return use(shared_[dice_.below(shared_.size())], goal, std::move(linear), size - 1);
    const bool can_introduce =
        goal.kind != Type::variable && (goal.kind != Type::bang || linear.empty());
    const auto spare = std::ranges::find_if(
        linear, [](const Variable& held) { return held.type.kind != Type::variable; });
    if (can_introduce && (spare == linear.end() || choice == 6))
      return introduce(goal, std::move(linear), size / 2);
    if (spare == linear.end())
      return linear.front().name;
    const Variable taken = std::move(*spare);
    linear.erase(spare);
    return eliminate(taken, goal, std::move(linear), size / 2);
  }

private:
  std::string introduce(const Type& goal, Variables linear, unsigned size) {
    if (goal.kind == Type::bang)
      return "!" + term(goal.parts[0], {}, size);
    if (goal.kind == Type::arrow)
      return function(goal.parts[0], goal.parts[1], std::move(linear), size);
    const Type a{Type::variable, fresh()};
    if (goal.kind == Type::unit)
      return fmt::format(R"((/\{}. {}))", a.text, function(a, a, std::move(linear), size));
    const std::string f = fresh();
    shared_.push_back({f, arrow(a, a)});
    const std::string body = function(a, a, std::move(linear), size);
    shared_.pop_back();
    return fmt::format(R"((/\{0}. \s : !({0} -o {0}). let !{1} = s in {2}))", a.text, f, body);
  }

  std::string eliminate(const Variable& x, const Type& goal, Variables linear, unsigned size) {
    if (x.type.kind == Type::bang) {
      const std::string name = fresh();
      const std::string body = sharing({name, x.type.parts[0]}, goal, std::move(linear), size);
      return fmt::format("(let !{} = {} in {})", name, x.name, body);
    }
    if (x.type.kind == Type::arrow) {
      const std::string argument = term(x.type.parts[0], {}, size);
      return fmt::format("({} ({} {}))", function(x.type.parts[1], goal, std::move(linear), size),
                         x.name, argument);
    }
    const std::string step = x.type.kind == Type::nat ? " !" + function(goal, goal, {}, size) : "";
    return fmt::format("({} [{}]{} {})", x.name, goal.text, step,
                       term(goal, std::move(linear), size));
  }

  std::string use(Variable x, const Type& goal, Variables linear, unsigned size) {
    if (linear.empty() && x.type.text == goal.text)
      return x.name;
    if (x.type.text == arrow(goal, goal).text)
      return fmt::format("({} {})", x.name, term(goal, std::move(linear), size));
    if (x.type.text.find('v') != std::string::npos) // It mentions a type variable.
      return term(goal, std::move(linear), size);
    return eliminate(x, goal, std::move(linear), size);
  }

  /// A β-redex, with some of the linear variables in its argument.
  std::string cut(const Type& goal, const Variables& linear, unsigned size) {
    const Type middle = type(2);
    Variables left;
    Variables right;
    for (const Variable& held : linear)
      (held.type.kind != Type::variable && dice_.one_in(2) ? right : left).push_back(held);
    const std::string argument = term(middle, right, size / 2);
    return fmt::format("({} {})", function(middle, goal, left, size / 2), argument);
  }

  std::string function(const Type& from, const Type& to, Variables linear, unsigned size) {
    const std::string name = fresh();
    linear.push_back({name, from});
    return fmt::format(R"((\{} : {}. {}))", name, from.text, term(to, std::move(linear), size));
  }

  std::string sharing(Variable variable, const Type& goal, Variables linear, unsigned size) {
    shared_.push_back(std::move(variable));
    std::string body = term(goal, std::move(linear), size);
    shared_.pop_back();
    return body;
  }

  std::string fresh() { return "v" + std::to_string(names_++); }

  Dice dice_;
  Variables shared_;
  unsigned names_ = 0;
};

} // namespace

std::string generate_lily(unsigned seed, bool exponential) {
  Generator generator(seed);
  const Type type = exponential ? bang(generator.type(1)) : generator.type(2);
  // An argument for the program to take apart, so that it is seldom a value already.
  const Type input = generator.type(2);
  const std::string argument = generator.term(input, {}, 30);
  return fmt::format(R"(type Unit = forall a. a -o a; type Nat = forall a. !(a -o a) -o a -o a;
def main : {} = (\input : {}. {}) {};)",
                     type.text, input.text, generator.term(type, {{"input", input}}, 60), argument);
}

} // namespace pcfc::calculi::testing
