#include "unit/semantics/generator.h"

#include "lrec/print.h"

#include <fmt/format.h>

#include <array>
#include <utility>

// Each random choice is a statement of its own, so a seed gives one term under every compiler.
namespace pcfc::test {

using lrec::TypeId;
using lrec::TypeKind;
constexpr TypeId number = lrec::Types::number;

TypeId Generator::type(unsigned depth) {
  if (depth == 0 || below(2) == 0)
    return number;
  const TypeId left = type(depth - 1);
  const TypeId right = type(depth - 1);
  return below(3) == 0 ? types_.tensor(left, right) : types_.arrow(left, right);
}

TypeId Generator::data_type(unsigned depth) {
  if (depth == 0 || below(2) == 0)
    return number;
  const TypeId left = data_type(depth - 1);
  return types_.tensor(left, data_type(depth - 1));
}

std::string Generator::show(TypeId type) const {
  return lrec::print_type(types_, type, SIZE_MAX);
}

std::string Generator::term(TypeId type, Context context, unsigned size) {
  if (size == 0)
    return "(" + leaf(type, std::move(context)) + ")";
  constexpr std::array ways{&Generator::introduce, &Generator::eliminate, &Generator::eliminate,
                            &Generator::bind, &Generator::recurse};
  return "(" + (this->*ways.at(below(ways.size())))(type, std::move(context), size - 1) + ")";
}

std::string Generator::leaf(TypeId type, Context context) {
  if (context.empty())
    return type == number ? std::to_string(below(4)) : introduce(type, {}, 0);
  const Variable last = context.back();
  if (context.size() == 1 && last.type == type)
    return last.name;
  context.pop_back();
  const std::string rest = term(type, context, 0);
  if (type == number && last.type == number)
    return fmt::format("iter {} {} (\\n. S n)", last.name, rest);
  return fmt::format(fmt::runtime(below(2) == 0 ? "E {} {}" : "erase {} in {}"), last.name, rest);
}

std::string Generator::introduce(TypeId type, Context context, unsigned size) {
  const lrec::Type shape = types_[type];
  if (shape.kind == TypeKind::arrow) {
    const std::string name = declare(shape.left, context);
    return fmt::format("\\{}. {}", name, term(shape.right, context, size));
  }
  if (shape.kind == TypeKind::tensor) {
    const std::string first = term(shape.left, split(context), size / 2);
    return fmt::format("<{}, {}>", first, term(shape.right, context, size / 2));
  }
  constexpr std::array unary{"S", "S", "succ", "pred", "iszero"};
  constexpr std::array binary{"add", "sub", "mul", "div", "mod", "pow", "eq", "lt"};
  if (below(3) != 0)
    return call(unary.at(below(unary.size())), {number}, context, size);
  return call(binary.at(below(binary.size())), {number, number}, context, size);
}

std::string Generator::eliminate(TypeId type, Context context, unsigned size) {
  Variable subject;
  if (context.empty() || below(4) == 0) {
    subject.type = this->type(2);
    subject.name = term(subject.type, split(context), size /= 2);
  } else {
    subject = context.back();
    context.pop_back();
  }
  const lrec::Type shape = types_[subject.type];
  if (shape.kind == TypeKind::arrow) {
    const std::string value = call(subject.name, {shape.left}, split(context), size / 2);
    const std::string name = declare(shape.right, context);
    return fmt::format("let {} = {} in {}", name, value, term(type, context, size / 2));
  }
  if (shape.kind == TypeKind::tensor) {
    const std::string first = declare(shape.left, context);
    const std::string second = declare(shape.right, context);
    const char* lazily = below(4) == 0 ? "unpack " : "";
    return fmt::format("let <{}, {}> = {}{} in {}", first, second, lazily, subject.name,
                       term(type, context, size));
  }
  if (below(2) == 0)
    return call("cond " + subject.name, {type, type}, context, size);
  const std::string zero = term(type, context, size / 2);
  return fmt::format("ifz {} then {} else {}", subject.name, zero, term(type, context, size / 2));
}

std::string Generator::bind(TypeId type, Context context, unsigned size) {
  if (!context.empty() && below(2) == 0) {
    const Variable subject = context.back();
    context.pop_back();
    const std::string first = declare(subject.type, context);
    const std::string second = declare(subject.type, context);
    return fmt::format("copy {} as {}, {} in {}", subject.name, first, second,
                       term(type, context, size));
  }
  const TypeId other = this->type(2);
  switch (below(6)) {
  case 0: return call("fst", {types_.tensor(type, other)}, context, size);
  case 1: return call("snd", {types_.tensor(other, type)}, context, size);
  default: return call("", {types_.arrow(other, type), other}, context, size);
  }
}

std::string Generator::recurse(TypeId type, Context context, unsigned size) {
  const TypeId step = types_.arrow(type, type);
  const TypeId counter = types_.tensor(number, number);
  switch (below(terms_ == Terms::total ? 3 : 6)) {
  case 0: return call("iter", {number, type, step}, context, size);
  case 1: return call("natrec", {number, type, types_.arrow(number, step)}, context, size);
  case 2: {
    const std::string count = term(number, split(context), size / 3);
    return call("rec <" + count + ", 0>", {type, step}, context, size) + " (\\i. i)";
  }
  case 3: return call("rec", {counter, type, step, types_.arrow(counter, counter)}, context, size);
  case 4: return call("Y", {step}, context, size);
  default:
    return type == number
               ? call("mu", {number, number, types_.arrow(number, number)}, context, size)
               : introduce(type, context, size);
  }
}

std::string Generator::call(const std::string& head, const std::vector<TypeId>& types,
                            Context context, unsigned size) {
  std::string text = head;
  for (const TypeId& type : types)
    text += " " + term(type, &type == &types.back() ? context : split(context),
                       size / static_cast<unsigned>(types.size()));
  return text;
}

Generator::Context Generator::split(Context& context) {
  Context taken;
  for (Variable& variable : std::exchange(context, {}))
    (below(2) == 0 ? taken : context).push_back(std::move(variable));
  return taken;
}

std::string Generator::declare(TypeId type, Context& context) {
  const std::string name = fmt::format("v{}", names_++);
  context.insert(context.begin() + below(context.size() + 1), {name, type});
  return name;
}

} // namespace pcfc::test
