// The adapters for .lily, .bang and .lam. These languages run, but do not enter the main pipeline.
#include "frontend/frontend.h"

#include "calculi/bang/bang.h"
#include "calculi/bang/reduce.h"
#include "calculi/lam/lam.h"
#include "calculi/lam/parse.h"
#include "calculi/lam/resource_rules.h"
#include "calculi/lily/lily.h"
#include "calculi/lily/print.h"
#include "support/failure.h"

#include <fmt/format.h>

#include <ostream>

namespace pcfc::frontend {
namespace {

namespace bang = calculi::bang;
namespace lam = calculi::lam;
namespace lily = calculi::lily;
using calculi::Room;
using support::Strategy;

void refuse_arguments(const Compilation& compilation, const Evaluation& evaluation) {
  if (!evaluation.arguments.empty())
    throw support::Failure(
        support::ExitStatus::usage,
        fmt::format("a .{} program takes no arguments", name_of(compilation.language())));
}

class Lily final : public Frontend {
public:
  explicit Lily(Compilation& compilation)
      : Frontend(compilation),
        program_(lily::check(lily::parse(compilation.source, compilation.diagnostics),
                             compilation.diagnostics)) {}

  std::string check() override {
    constexpr std::size_t longest_type = 2000;
    std::string text;
    for (const lily::Item& item : program_->items)
      text += fmt::format("{} : {}\n", item.name.empty() ? "-" : item.name,
                          lily::print(item.type, {Room::columns(longest_type)}));
    return text;
  }

  void evaluate(const Evaluation& evaluation) override {
    refuse_arguments(compilation(), evaluation);
    for (const lily::Item& result : program_->results)
      evaluation.out << lily::evaluate(result, strategy(), *program_, evaluation.stepper)
                     << std::endl;
  }

  std::string emit(Stage stage) override {
    if (stage != Stage::surface && stage != Stage::combinators)
      return Frontend::emit(stage);
    const lily::Item& result = program_->results.back();
    if (program_->results.size() > 1)
      compilation()
          .diagnostics.warning(result.span, "only this, the last result, is translated")
          .note("a .bang file holds one term");
    bang::Terms terms;
    const bang::Term surface = lily::to_surface(result.term, terms);
    const bang::Term shown = stage == Stage::surface ? surface : bang::to_combinators(surface);
    return bang::print(shown, Room::stage()) + '\n';
  }

private:
  std::unique_ptr<lily::Program> program_;
};

class Bang final : public Frontend {
public:
  explicit Bang(Compilation& compilation)
      : Frontend(compilation),
        term_(bang::parse(compilation.source, compilation.diagnostics, terms_)) {
    bang::check_linearity(term_, compilation.diagnostics);
  }

  std::string check() override { return "linear\n"; }

  void evaluate(const Evaluation& evaluation) override {
    refuse_arguments(compilation(), evaluation);
    if (strategy() == Strategy::need)
      refuse_strategy(*this);
    const auto order =
        strategy() == Strategy::name ? bang::Order::outermost : bang::Order::innermost;
    const auto reduce = options().internal ? bang::normal_form : bang::surface_normal_form;
    evaluation.out << bang::print(reduce(term_, order, evaluation.stepper), Room::result())
                   << std::endl;
  }

  std::string emit(Stage stage) override {
    if (stage != Stage::combinators)
      return Frontend::emit(stage);
    return bang::print(bang::to_combinators(term_), Room::stage()) + '\n';
  }

private:
  bang::Terms terms_;
  bang::Term term_;
};

class Lam final : public Frontend {
public:
  explicit Lam(Compilation& compilation)
      : Frontend(compilation),
        program_(lam::parse(compilation.source, compilation.diagnostics, terms_)) {}

  std::string check() override { return lam::print(l_type()) + '\n'; }

  void evaluate(const Evaluation& evaluation) override {
    refuse_arguments(compilation(), evaluation);
    if (strategy() != Strategy::name)
      refuse_strategy(*this);
    const lam::Term normal = lam::normal_form(lam::to_plain_term(program_.term),
                                              lam::substitution_rule, evaluation.stepper);
    evaluation.out << lam::print(normal, Room::result()) << std::endl;
  }

  std::string emit(Stage stage) override {
    if (stage == Stage::debruijn)
      return lam::print(lam::to_plain_term(program_.term), Room::stage()) + '\n';
    if (stage != Stage::resource)
      return Frontend::emit(stage);
    const lam::Term term = resource_term();
    return lam::print(options().normalize ? lam::resource_normal_form(term) : term, Room::stage()) +
           '\n';
  }

private:
  std::vector<lam::Index> l_type() {
    return lam::l_type(program_.term, compilation().source, compilation().diagnostics);
  }

  lam::Term resource_term() {
    support::Diagnostics& diagnostics = compilation().diagnostics;
    if (program_.substitution) {
      diagnostics.error(*program_.substitution, "an explicit substitution has no resource form")
          .help("`pcfc eval` carries the substitutions out, and prints a plain term");
      throw support::Rejected();
    }
    if (!program_.resource)
      return lam::read(program_.term);
    const std::vector<lam::Index> type = l_type();
    if (options().normalize)
      lam::check_renamable(type, diagnostics);
    return program_.term;
  }

  lam::Terms terms_;
  lam::Program program_;
};

} // namespace

std::unique_ptr<Frontend> read_lily(Compilation& compilation) {
  return std::make_unique<Lily>(compilation);
}

std::unique_ptr<Frontend> read_bang(Compilation& compilation) {
  return std::make_unique<Bang>(compilation);
}

std::unique_ptr<Frontend> read_lam(Compilation& compilation) {
  return std::make_unique<Lam>(compilation);
}

} // namespace pcfc::frontend
