// The walk behind translate.h. terms.cpp has Table 7, and bindings.cpp has `let` and the top level.
#pragma once

#include "translate/desugared.h"
#include "translate/instances.h"
#include "translate/translate.h"

#include <initializer_list>
#include <map>
#include <span>
#include <vector>

namespace pcfc::translate {

class Translator {
public:
  Translator(const pcf::TypedProgram& source, support::Strategy strategy,
             support::Diagnostics& diagnostics);

  /// `numbers` is how results write a `nat`.
  Desugared program(lrec::TypeId numbers);

private:
  using Span = support::Span;
  using TermId = lrec::TermId;
  using VariableId = lrec::VariableId;

  /// A pattern's steps, from the outermost in. They have no bodies yet.
  using Matches = std::vector<lrec::LetPair>;

  /// One version of a polymorphic binding, with a variable for each clause. At the top level those
  /// variables stand for definitions until `program` is done.
  struct Version {
    Instance instance;
    std::vector<VariableId> names;
  };
  /// A binding's scope is translated before its clauses, to learn which versions it needs.
  struct Demand {
    std::vector<Version> versions;
    std::map<Instance, std::size_t> index_of;
  };
  struct Definition {
    VariableId name;
    TermId body;
  };
  using Definitions = std::vector<Definition>;

  // terms.cpp
  TermId term(pcf::TermId id);
  TermId constant(pcf::TermId id);
  TermId primitive(pcf::TermId constant, llvm::ArrayRef<TermId> arguments, Span span);
  [[nodiscard]] bool is_builtin(pcf::Primitive primitive) const;
  TermId numeral(const support::Integer& value, Span span);
  TermId step_by_one(pcf::Primitive direction, TermId operand, Span span);
  TermId count_of(pcf::Recursor recursor);
  TermId apply(pcf::Apply apply, Span span);
  TermId binary(pcf::Binary binary, Span span);
  TermId recursor(pcf::Recursor recursor, Span span);
  TermId case_analysis(pcf::Recursor analysis, Span span);
  TermId function(pcf::Function function, Span span);
  VariableId match(pcf::PatternId pattern, Matches& matches);
  TermId wrap(const Matches& matches, TermId body);
  VariableId bind(pcf::BinderId binder);
  VariableId add_variable(std::string name, lrec::TypeId type, Span span);
  TermId use(VariableId variable, Span span);
  TermId cond(TermId test, TermId zero, TermId positive, Span span);
  TermId negate(TermId test, Span span);

  // bindings.cpp
  TermId variable(pcf::TermId id, pcf::BinderId binder);
  TermId let(pcf::Let let, Span span);
  TermId let_tuple(pcf::Clause clause, pcf::TermId body);
  void open_scope(pcf::BindingId binding);
  const Version& demand(pcf::BindingId binding, Instance instance, Span where);
  std::vector<Version> close_scope(pcf::BindingId binding);
  TermId value_of(pcf::BindingId id, const Version& version);
  TermId member(pcf::BindingId id, const Version& version, std::size_t index, TermId component);
  TermId bind_group(pcf::BindingId id, const Version& version, TermId tuple, TermId body);
  void count_instance(Span where);
  void check_size(Span where);
  TermId take_apart(TermId tuple, std::span<const VariableId> names, bool lazily, TermId body);
  void define(pcf::BindingId id, Definitions& definitions);
  void define_tuple_pattern(pcf::Clause clause, Definitions& definitions);
  void define_components(pcf::PatternId pattern, TermId value, Definitions& definitions);
  VariableId define_tuple(std::string name, TermId tuple, Definitions& definitions);
  TermId project(lrec::Builtin projection, VariableId tuple);
  TermId rebuild(pcf::PatternId pattern);
  void make_definitions(const Definitions& definitions);

  const pcf::TypedProgram& source_;
  const pcf::Program& syntax_;
  support::Diagnostics& diagnostics_;
  Desugared result_;
  lrec::Program& target_ = result_.program;
  TypeTranslation types_;
  /// What each binder stands for, unless it belongs to a binding in `demands_`.
  support::IdVector<pcf::BinderId, VariableId> variables_;
  support::IdVector<pcf::BinderId, std::uint32_t> clause_indices_;
  std::map<pcf::BindingId, Demand> demands_;
  std::size_t instances_ = 0;
};

} // namespace pcfc::translate
