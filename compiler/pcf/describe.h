// Types in source syntax. A huge one is cut short with "…".
#pragma once

#include "pcf/inference/infer.h"

#include <llvm/ADT/DenseMap.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace pcfc::pcf {

/// How to write an unknown that is not generic.
enum class Unknowns : std::uint8_t { as_nat, as_letters };

/// Gives an unknown the same letter in all the types that it prints.
class TypePrinter {
public:
  /// It writes at most about `most_nodes` nodes of each type.
  TypePrinter(const Types& types, Unknowns unknowns, std::size_t most_nodes)
      : types_(types), unknowns_(unknowns), most_nodes_(most_nodes) {}
  /// The same, but a type that an annotation gave by a `type` name is written by that name.
  TypePrinter(const TypedProgram& program, Unknowns unknowns, std::size_t most_nodes)
      : types_(program.types), names_(&program.syntax.names), unknowns_(unknowns),
        most_nodes_(most_nodes) {}

  std::string print(TypeId type);

private:
  enum class Place : std::uint8_t { anywhere, domain, first_component };
  void write(TypeId id, Place place, std::string& text);
  void write_unknown(TypeId id, std::string& text);

  const Types& types_;
  const support::IdVector<NameId, std::string>* names_ = nullptr;
  Unknowns unknowns_;
  std::size_t most_nodes_;
  std::size_t nodes_left_ = 0;
  llvm::DenseMap<TypeId, std::size_t> letters_;
};

std::string describe(const Types& types, TypeId type, Unknowns unknowns = Unknowns::as_nat);

struct Signature {
  /// A definition's name, or "-" for a result.
  std::string name;
  std::string type;
  /// The top-level item that it belongs to.
  support::Span item;
};

/// One for each name defined at the top level and each result written there, in order.
/// `in_results` says how the unknowns of a result are written.
std::vector<Signature> signatures(const TypedProgram& program,
                                  Unknowns in_results = Unknowns::as_nat);

} // namespace pcfc::pcf
