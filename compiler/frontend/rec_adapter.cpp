#include "frontend/frontend.h"

#include "rec/evaluate.h"
#include "rec/read.h"
#include "rec/to_pcf.h"
#include "translate/translate.h"

namespace pcfc::frontend {
namespace {

class Rec final : public Frontend {
public:
  explicit Rec(Compilation& compilation)
      : Frontend(compilation), program_(rec::read(compilation.source, compilation.diagnostics,
                                                  compilation.options.total)) {}

  std::string check() override { return rec::describe(program_); }

  void evaluate(const Evaluation& evaluation) override {
    rec::evaluate(program_, options().strategy, evaluation.arguments, evaluation.stepper,
                  evaluation.out);
  }

  std::optional<std::string> result_type() override {
    return program_.results.empty() ? rec::describe(program_.equations[program_.main()]) : "int";
  }

  lrec::Program to_lrec() override {
    support::Diagnostics& diagnostics = compilation().diagnostics;
    return translate::translate(rec::to_pcf(program_, options().strategy, diagnostics), diagnostics,
                                support::Scalar::integer);
  }

private:
  rec::Program program_;
};

} // namespace

std::unique_ptr<Frontend> read_rec(Compilation& compilation) {
  return std::make_unique<Rec>(compilation);
}

} // namespace pcfc::frontend
