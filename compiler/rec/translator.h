// The walk behind to_pcf.h. to_pcf.cpp has the functions, and terms.cpp their bodies.
#pragma once

#include "pcf/syntax.h"
#include "rec/cycles.h"
#include "rec/prelude.h"
#include "rec/signs.h"
#include "support/stepper.h"

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <vector>

namespace pcfc::rec {

class Translator {
public:
  Translator(const Program& source, support::Strategy strategy, support::Diagnostics& diagnostics);

  pcf::Program program();

private:
  using Span = support::Span;

  /// A top-level function, on naturals or on integers. It is translated only if it has a name.
  struct Version {
    pcf::BinderId name;
    pcf::TermId value;
  };

  // to_pcf.cpp
  std::uint32_t request(EquationId id, bool on_naturals);
  void translate_requested();
  pcf::TermId callee(const Call& call);
  pcf::TermId local_declaration(Let let, Span span);
  pcf::TermId function(EquationId id, bool dispatches = false);
  pcf::TermId force_parameters(EquationId id, pcf::TermId body);
  pcf::TermId dispatch(EquationId id, pcf::TermId otherwise);
  pcf::BinderId add_binder(const Name& name, std::string_view suffix = "");

  // terms.cpp
  pcf::TermId term(TermId id);
  pcf::TermId on_naturals(Binary binary, Span span);
  pcf::TermId binary(Binary binary, Sign sign, Span span);
  pcf::TermId with_literal(Operator op, TermId operand, const support::Integer& literal, Span span);
  pcf::TermId conditional(If conditional, Span span);
  pcf::TermId call(std::string_view name, std::initializer_list<pcf::TermId> arguments, Span span);
  [[nodiscard]] const support::Integer* literal(TermId term) const;

  const Program& source_;
  support::Strategy strategy_;
  Signs all_signs_;
  support::IdVector<EquationId, bool> is_strict_;
  pcf::Program target_;
  Prelude prelude_;

  /// Equation i has the versions 2i, on naturals, and 2i + 1.
  std::vector<Version> versions_;
  std::vector<std::uint32_t> requested_;
  CallGraph calls_;

  // These are for the version being translated.
  const SignTable* signs_ = &all_signs_.on_naturals;
  std::vector<std::uint32_t> callees_;
  support::IdVector<EquationId, pcf::BinderId> local_functions_;
  support::IdVector<EquationId, std::vector<pcf::BinderId>> parameters_;
};

} // namespace pcfc::rec
