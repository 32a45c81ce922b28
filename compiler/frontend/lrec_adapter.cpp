#include "frontend/frontend.h"

#include "frontend/engines.h"
#include "lrec/classify.h"
#include "lrec/read.h"

namespace pcfc::frontend {
namespace {

class Lrec final : public Frontend {
public:
  explicit Lrec(Compilation& compilation)
      : Frontend(compilation), reading_(lrec::read(compilation.source, compilation.diagnostics)) {
    if (options().total)
      require_system_l();
  }

  [[nodiscard]] SyntaxTree tree() const override { return &reading_.program; }

  std::string check() override {
    std::string text;
    for (const auto& [name, type] : reading_.signatures)
      text.append(name.empty() ? "-" : name).append(" : ").append(type).append("\n");
    return text + lrec::describe(lrec::classify(reading_.program));
  }

  void evaluate(const Evaluation& evaluation) override {
    evaluate_lrec(*this, reading_.program, evaluation);
  }

  lrec::Program to_lrec() override { return reading_.program; }

private:
  void require_system_l() const {
    const lrec::Classification classification = lrec::classify(reading_.program);
    if (classification.system <= lrec::System::l)
      return;
    compilation()
        .diagnostics
        .error(classification.cause, "this recursion may not terminate, which --total forbids")
        .help("in System L every recursor is `iter t u v`, that is, `rec <t, 0> u v I`");
    throw support::Rejected();
  }

  lrec::Reading reading_;
};

} // namespace

std::unique_ptr<Frontend> read_lrec(Compilation& compilation) {
  return std::make_unique<Lrec>(compilation);
}

} // namespace pcfc::frontend
