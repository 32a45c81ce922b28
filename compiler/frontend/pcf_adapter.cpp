#include "frontend/frontend.h"

#include "frontend/pcf_resource.h"
#include "pcf/describe.h"
#include "pcf/evaluate.h"
#include "pcf/read.h"
#include "support/failure.h"
#include "translate/translate.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::frontend {
namespace {

class Pcf final : public Frontend {
public:
  explicit Pcf(Compilation& compilation)
      : Frontend(compilation), program_(pcf::read(compilation.source, compilation.diagnostics,
                                                  {.total = compilation.options.total})) {}

  std::string check() override {
    std::string text;
    for (const pcf::Signature& signature : pcf::signatures(program_))
      text += signature.name + " : " + signature.type + '\n';
    return text;
  }

  void evaluate(const Evaluation& evaluation) override {
    pcf::evaluate(program_, options().strategy, evaluation.arguments, evaluation.stepper,
                  evaluation.out);
  }

  std::optional<std::string> result_type() override {
    for (const pcf::Item& item : llvm::reverse(program_.syntax.items))
      if (const auto* const result = std::get_if<pcf::Result>(&item.node))
        return pcf::describe(program_.types, program_.term_types[result->term]);
    return std::nullopt;
  }

  lrec::Program to_lrec() override {
    if (options().strategy == support::Strategy::value)
      throw support::Failure(support::ExitStatus::usage,
                             "only the source engine runs PCF by value\n"
                             "the translation to L_rec holds by name and by need: by value, Y "
                             "diverges and cond evaluates both branches\n"
                             "use `pcfc eval --engine=source --strategy=value`");
    return translate::translate(program_, compilation().diagnostics);
  }

  std::string emit(Stage stage) override {
    if (stage != Stage::resource)
      return Frontend::emit(stage);
    return emit_resource_terms(program_.syntax, options().normalize);
  }

private:
  pcf::TypedProgram program_;
};

} // namespace

std::unique_ptr<Frontend> read_pcf(Compilation& compilation) {
  return std::make_unique<Pcf>(compilation);
}

} // namespace pcfc::frontend
