// The walk behind sequence.h. sequence_terms.cpp has the terms, and sequence_items.cpp the top
// level.
#pragma once

#include "translate/computations.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <array>
#include <variant>

namespace pcfc::translate {

class Sequencer {
public:
  explicit Sequencer(const Desugared& source);

  lrec::Program program() &&;

private:
  using Span = support::Span;
  using TermId = lrec::TermId;
  using TypeId = lrec::TypeId;
  using VariableId = lrec::VariableId;

  struct StrictLet : lrec::Let {};
  /// The bindings on the way to a term, in order. They have no bodies yet.
  using Steps = std::vector<std::variant<lrec::Let, StrictLet, lrec::LetPair>>;

  /// An output term: a value if it has no effect, and else a computation.
  struct Outcome {
    TermId term;
    Effect effect;
    /// That of the input term.
    TypeId type;
  };
  /// What a variable or a definition of the input stands for.
  struct Meaning {
    /// A Use or a Reference.
    lrec::Node atom;
    Effect effect = Effect::none;
  };

  // sequence_terms.cpp. Each of the first group adds to `steps` what must happen first.
  Outcome run(TermId term, Steps& steps);
  TermId value(TermId term, Steps& steps);
  Outcome call(TermId function, Slot slot, TypeId type, llvm::function_ref<TermId(Steps&)> argument,
               Steps& steps);
  Outcome call_builtin(TermId term, const BuiltinCall& call, Steps& steps);
  Outcome recursion(TermId term, const BuiltinCall& call, Steps& steps);
  TermId settle(Outcome outcome, const std::string& name, Steps& steps);
  Meaning name(Outcome outcome, const std::string& name, Steps& steps);
  std::pair<Meaning, Meaning> split(TermId pair, Slot slot, const std::array<std::string, 2>& names,
                                    Steps& steps);

  void bind(VariableId written, const Meaning& meaning);
  TermId function(TermId term, lrec::Lambda lambda);
  TermId self_feeding(TermId function, Slot slot, TypeId type);
  TermId computation(TermId term, Effect place);
  TermId unevaluated(TermId term, Effect place);
  Outcome use(const Meaning& meaning, TypeId type);
  TermId fit(Outcome outcome, Effect place);
  TermId suspend(TermId computation, Effect effect);
  TermId box(TermId value);
  TermId wrap(const Steps& steps, TermId body);
  TypeId value_type(Slot slot, TypeId type);
  TypeId computation_type(Slot slot, TypeId type);
  TypeId unevaluated_type(Slot slot, TypeId type);
  TypeId parameter_type(Shape function, TypeId type);
  VariableId variable(std::string name, TypeId type);
  TermId add(lrec::Node node) { return out_.add(node, span_); }
  TermId zero() { return out_.add_numeral(0, span_); }
  [[nodiscard]] bool is_function(TypeId type) const {
    return in_.types[type].kind == lrec::TypeKind::arrow;
  }

  // sequence_items.cpp
  void define(lrec::DefinitionId id);
  bool add_result(std::size_t index);
  void close_result(TermId last, TypeId annotation);
  TermId displayed(Outcome outcome, Slot slot, Steps& steps);
  void write(TermId value, TypeId annotation, std::string& text, lrec::FormatId& last_format);
  void check_size() const;

  const Desugared& source_;
  const lrec::Program& in_;
  const Computations computations_;
  lrec::Program out_;
  /// That of the input term that is being translated.
  Span span_;
  support::IdVector<VariableId, Meaning> variables_;
  support::IdVector<lrec::DefinitionId, Meaning> definitions_;
  llvm::DenseMap<ShapeId, TypeId> value_types_;

  /// What the next result has to do first, and the parameters that it takes, with their
  /// annotations.
  Steps prelude_;
  std::vector<std::pair<VariableId, TypeId>> parameters_;
  /// Whether the prelude binds a definition, and whether the item at hand has used such a one.
  bool has_local_definition_ = false;
  bool uses_local_definition_ = false;
};

} // namespace pcfc::translate
