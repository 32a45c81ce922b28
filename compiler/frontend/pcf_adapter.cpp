#include "frontend/frontend.h"

#include "dialect/dialect.h"
#include "pcf/describe.h"
#include "pcf/engine/evaluate.h"
#include "pcf/read.h"
#include "translate/translate.h"

namespace pcfc::frontend {
namespace {

class Pcf final : public Frontend {
public:
  Pcf(Compilation& compilation, pcf::TypedProgram program)
      : Frontend(compilation), program_(std::move(program)) {}

  [[nodiscard]] support::Strategy strategy() const override {
    return program_.syntax.first_print ? support::Strategy::strict : Frontend::strategy();
  }

  /// The translation spells out an eager order, and runs by name.
  [[nodiscard]] support::Strategy strategy_of_lrec() const override {
    return strategy() == support::Strategy::need ? strategy() : support::Strategy::name;
  }

  [[nodiscard]] SyntaxTree tree() const override { return &program_; }

  std::string check() override {
    std::string text;
    for (const pcf::Signature& signature : pcf::signatures(program_))
      text += signature.name + " : " + signature.type + '\n';
    return text;
  }

  void evaluate(const Evaluation& evaluation) override {
    pcf::evaluate(program_, strategy(), evaluation.arguments, evaluation.stepper, evaluation.out);
  }

  std::optional<std::string> result_type() override {
    if (const pcf::Result* const result = program_.syntax.last_result())
      return pcf::describe(program_.types, program_.term_types[result->term]);
    return std::nullopt;
  }

  lrec::Program to_lrec() override {
    return translate::translate(program_, compilation().diagnostics, {strategy()});
  }

  std::string emit(Stage stage) override {
    if (stage == Stage::source)
      return dialect::write(program_, *options().dialect, compilation().diagnostics);
    if (stage != Stage::resource)
      return Frontend::emit(stage);
    return emit_resource_terms(program_.syntax, options().normalize);
  }

private:
  pcf::TypedProgram program_;
};

} // namespace

std::unique_ptr<Frontend> read_pcf(Compilation& compilation) {
  return adapt_pcf(compilation, pcf::read(compilation.source, compilation.diagnostics,
                                          pcf_options(compilation.options)));
}

pcf::ReadOptions pcf_options(const Options& options) {
  return {.total = options.total,
          .integers = options.integers,
          .strategy = options.strategy,
          .open = options.open};
}

std::unique_ptr<Frontend> adapt_pcf(Compilation& compilation, pcf::TypedProgram program) {
  return std::make_unique<Pcf>(compilation, std::move(program));
}

} // namespace pcfc::frontend
