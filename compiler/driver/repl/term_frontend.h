// One term of a REPL's input, as a program that the pipeline can take.
#pragma once

#include "frontend/frontend.h"
#include "pcf/infer.h"

namespace pcfc::driver {

class TermFrontend final : public frontend::Frontend {
public:
  /// Takes the result of `program` that stands at `item`, with the definitions that it needs.
  TermFrontend(frontend::Compilation& compilation, pcf::TypedProgram program, support::Span item);

  /// A last result that is a function would want arguments, so this puts another after it.
  void leave_functions_unapplied() { has_extra_result_ = true; }

  std::string check() override;
  void evaluate(const frontend::Evaluation& evaluation) override;
  lrec::Program to_lrec() override;

private:
  pcf::TypedProgram program_;
  pcf::TermId term_;
  bool has_extra_result_ = false;
};

} // namespace pcfc::driver
