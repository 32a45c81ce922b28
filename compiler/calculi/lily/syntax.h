// A .lily file as it is written: with names, abbreviations and places.
#pragma once

#include "support/id.h"
#include "support/span.h"

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace pcfc::calculi::lily::syntax {

using TypeId = support::Id<struct TypeTag>;
using TermId = support::Id<struct TermTag>;

struct Name {
  std::string text;
  support::Span span;
};

struct ArrowType {
  TypeId from;
  TypeId to;
};
struct BangType {
  TypeId body;
};
struct ForallType {
  Name variable;
  TypeId body;
};

struct Type {
  std::variant<Name, ArrowType, BangType, ForallType> shape;
  support::Span span;
};

struct Lambda {
  Name variable;
  TypeId type;
  TermId body;
};
struct Apply {
  TermId function;
  TermId argument;
};
struct Thunk {
  TermId body;
};
struct Let {
  Name variable;
  TermId subject;
  TermId body;
};
struct TypeLambda {
  Name variable;
  TermId body;
};
struct TypeApply {
  TermId function;
  TypeId argument;
};
struct Rec {
  Name variable;
  TypeId type;
  TermId body;
};

struct Term {
  using Shape = std::variant<Name, Lambda, Apply, Thunk, Let, TypeLambda, TypeApply, Rec>;
  Shape shape;
  support::Span span;
  std::uint32_t height = 0;
};

struct Abbreviation {
  Name name;
  TypeId type;
};
struct Definition {
  Name name;
  /// Not valid if there is no annotation.
  TypeId type;
  TermId term;
};
struct Result {
  TermId term;
};
using Item = std::variant<Abbreviation, Definition, Result>;

struct Program {
  support::IdVector<TypeId, Type> types;
  support::IdVector<TermId, Term> terms;
  std::vector<Item> items;
};

} // namespace pcfc::calculi::lily::syntax
