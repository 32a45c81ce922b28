#include "generate/type.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace pcfc::tools {
namespace {

Type parse_type(llvm::StringRef& rest);

/// atom ::= LETTER | "(" type ")"
Type parse_atom(llvm::StringRef& rest) {
  const char first = rest.front();
  rest = rest.drop_front();
  switch (first) {
  case 'n': return Type::natural();
  case 'c': return Type::count();
  case 't': return Type::boolean();
  case '(': {
    Type inner = parse_type(rest);
    rest.consume_front(")");
    return inner;
  }
  default: return {.kind = Type::Kind::variable, .variable = static_cast<unsigned>(first)};
  }
}

/// type ::= atom ["*" atom] [">" type]
Type parse_type(llvm::StringRef& rest) {
  Type type = parse_atom(rest);
  if (rest.consume_front("*"))
    type = Type::pair(type, parse_atom(rest));
  return rest.consume_front(">") ? Type::arrow(type, parse_type(rest)) : type;
}

} // namespace

Type Type::parse(std::string_view signature) {
  llvm::StringRef rest = signature;
  return parse_type(rest);
}

bool Type::fits(const Type& wanted) const {
  if (kind != wanted.kind)
    return is(Kind::count) && wanted.is(Kind::natural);
  if (is(Kind::pair))
    return left().fits(wanted.left()) && right().fits(wanted.right());
  if (is(Kind::arrow))
    return wanted.left().fits(left()) && right().fits(wanted.right());
  return variable == wanted.variable;
}

Type Type::substituted(const std::map<unsigned, Type>& substitution) const {
  if (is(Kind::variable) && substitution.contains(variable))
    return substitution.at(variable);
  Type result{.kind = kind, .variable = variable};
  for (const Type& part : parts)
    result.parts.push_back(part.substituted(substitution));
  return result;
}

std::vector<unsigned> Type::variables() const {
  std::vector<unsigned> found;
  if (is(Kind::variable))
    found.push_back(variable);
  for (const Type& part : parts)
    llvm::append_range(found, part.variables());
  return found;
}

} // namespace pcfc::tools
