#include "frontend/frontend.h"

#include "rec/rec.h"
#include "translate/translate.h"

namespace pcfc::frontend {
namespace {

class Rec final : public Frontend {
public:
  explicit Rec(Compilation& compilation)
      : Frontend(compilation), program_(rec::read(compilation.source, compilation.diagnostics,
                                                  compilation.options.total)) {}

  [[nodiscard]] SyntaxTree tree() const override { return &program_; }

  std::string check() override { return rec::describe(program_); }

  void evaluate(const Evaluation& evaluation) override {
    rec::evaluate(program_, strategy(), evaluation.arguments, evaluation.stepper, evaluation.out);
  }

  std::optional<std::string> result_type() override {
    return program_.results.empty() ? rec::describe(program_.equations[program_.main()]) : "int";
  }

  /// The translation spells out call by value, and needs an engine that shares what it forced.
  [[nodiscard]] support::Strategy strategy_of_lrec() const override {
    if (strategy() != support::Strategy::value)
      return strategy();
    const bool can_share =
        options().engine != Engine::natural && options().engine != Engine::reduce;
    return can_share ? support::Strategy::need : support::Strategy::name;
  }

  lrec::Program to_lrec() override {
    support::Diagnostics& diagnostics = compilation().diagnostics;
    return translate::translate(rec::to_pcf(program_, strategy(), diagnostics), diagnostics,
                                {.prints_integers = true});
  }

private:
  rec::Program program_;
};

} // namespace

std::unique_ptr<Frontend> read_rec(Compilation& compilation) {
  return std::make_unique<Rec>(compilation);
}

} // namespace pcfc::frontend
