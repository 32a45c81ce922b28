#include "fuzz/explanations.h"

#include "explain/explain.h"
#include "frontend/engines.h"
#include "harness/files.h"
#include "harness/tool.h"
#include "lrec/print.h"
#include "pcf/describe.h"
#include "pcf/engine/evaluate.h"
#include "rec/rec.h"
#include "semantics/evaluate.h"
#include "support/failure.h"
#include "support/match.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include <sstream>

namespace pcfc::tools {
namespace {

using explain::Kind;
using frontend::Language;

/// Every term that is shown is evaluated, so the work is the product of these two.
constexpr std::uint64_t explained_steps = 40;
constexpr std::uint64_t evaluated_steps = 4'000;
constexpr std::size_t longest_term = 20'000;

struct BrokenPromise {
  std::string what;
};

void promise(bool holds, const std::string& what) {
  if (!holds)
    throw BrokenPromise{what};
}

struct Checked {
  std::atomic<std::uint64_t> programs = 0;
  std::atomic<std::uint64_t> terms = 0;
  /// The terms whose values were compared. The others took too long to evaluate.
  std::atomic<std::uint64_t> values = 0;
  std::atomic<std::uint64_t> nodes = 0;
};

/// Runs a PCF program's definitions and its last result, and gives what that result prints.
std::string last_pcf_output(pcf::TypedProgram program, support::Strategy strategy,
                            const Arguments& arguments, support::Stepper& stepper) {
  std::vector<pcf::Item>& items = program.syntax.items;
  const auto is_result = [](const pcf::Item& item) {
    return std::holds_alternative<pcf::Result>(item.node);
  };
  const pcf::Item last = *llvm::find_if(llvm::reverse(items), is_result);
  std::erase_if(items, is_result);
  std::ostringstream of_definitions;
  pcf::evaluate(program, strategy, {}, stepper, of_definitions);
  items.push_back(last);
  program.syntax.takes_arguments = !arguments.empty();
  std::ostringstream of_all;
  pcf::evaluate(program, strategy, arguments, stepper, of_all);
  return of_all.str().substr(of_definitions.view().size());
}

/// What the last result prints on a reference engine. None if it takes too long.
std::optional<std::string> last_output(frontend::Frontend& program, const Arguments& arguments) {
  support::Stepper stepper({.fuel = evaluated_steps});
  std::ostringstream out;
  try {
    support::match(
        program.tree(), [](std::monostate) {},
        [&](const pcf::TypedProgram* tree) {
          out << last_pcf_output(*tree, program.strategy(), arguments, stepper);
        },
        [&](const rec::Program* tree) {
          rec::Program last = *tree;
          if (!last.results.empty())
            last.results = {last.results.back()};
          rec::evaluate(last, program.strategy(), arguments, stepper, out);
        },
        [&](const lrec::Program* tree) {
          lrec::Program last = *tree;
          last.results = {last.results.back()};
          const auto numbers = arguments.empty()
                                   ? std::vector<support::Natural>()
                                   : frontend::lrec_arguments(program, last, arguments);
          semantics::evaluate(std::move(last), {.strategy = support::Strategy::need}, numbers,
                              stepper, out);
        });
  } catch (const support::Failure& failure) {
    if (failure.status() != support::ExitStatus::exhausted)
      throw;
    return std::nullopt;
  }
  return out.str();
}

/// The types of a program's results, once the last has so many arguments. REC has no types.
std::vector<std::string> result_types(const frontend::SyntaxTree& tree, std::size_t arguments) {
  std::vector<std::string> all;
  if (const auto* const* typed = std::get_if<const pcf::TypedProgram*>(&tree)) {
    const pcf::TypedProgram& program = **typed;
    for (const pcf::Item& item : program.syntax.items)
      if (const auto* result = std::get_if<pcf::Result>(&item.node)) {
        pcf::TypeId type = program.term_types[result->term];
        for (; result == program.syntax.last_result() && arguments > 0; --arguments)
          type = program.types[type].right;
        all.push_back(describe(program.types, type));
      }
  } else if (const auto* const* linear = std::get_if<const lrec::Program*>(&tree)) {
    const lrec::Program& program = **linear;
    for (const lrec::Result& result : program.results) {
      lrec::TypeId type = result.annotation;
      for (; &result == &program.results.back() && arguments > 0; --arguments)
        type = program.types[type].right;
      all.push_back(lrec::print_type(program.types, type, SIZE_MAX));
    }
  }
  return all;
}

/// Checks the explanations of one program under one strategy.
class ExplanationCheck {
public:
  ExplanationCheck(const std::string& text, const frontend::Options& options,
                   const Arguments& arguments, Checked& checked)
      : compilation_{{"sample", text}, options}, program_(frontend::read(compilation_)),
        arguments_(arguments), checked_(checked), language_(compilation_.language()) {}

  void run() {
    check_sequences();
    if (program_->strategy() == support::Strategy::need)
      return;
    for (const explain::Explanation& explanation : explain_as(Kind::value, arguments_))
      check_derivation(std::get<explain::Tree>(explanation.body));
    if (language_ != Language::rec)
      for (const explain::Explanation& explanation : explain_as(Kind::types, {}))
        check_typing(std::get<explain::Tree>(explanation.body));
  }

private:
  std::vector<explain::Explanation> explain_as(Kind kind, const Arguments& arguments) {
    return explain::explain(*program_, {kind, arguments, explained_steps}).explanations;
  }

  /// What the last result of the program prints, when `term` has been added to it. That is none if
  /// it takes too long.
  std::optional<std::string> evaluate_term(const std::string& term) {
    if (term.size() > longest_term)
      return std::nullopt;
    ++checked_.terms;
    const std::string_view text = llvm::StringRef(compilation_.source.text()).rtrim("; \n");
    frontend::Compilation file{{"term", fmt::format("{}\n;\n{}", text, term)},
                               compilation_.options};
    try {
      const std::unique_ptr<frontend::Frontend> program = frontend::read(file);
      return last_output(*program, {});
    } catch (const support::Rejected&) {
      const auto error = std::ranges::find(file.diagnostics.all(), support::Severity::error,
                                           &support::Diagnostic::severity);
      throw BrokenPromise{fmt::format("this is rejected: {}\n{}", term, error->message)};
    }
  }

  /// Each term has the result's type. With the lines so far, it prints what the first term does.
  void check_sequences() {
    const std::vector<std::string> types = result_types(program_->tree(), arguments_.size());
    const std::vector<explain::Explanation> all = explain_as(Kind::steps, arguments_);
    for (const auto [index, explanation] : llvm::enumerate(all)) {
      std::optional<std::string> expected;
      if (index + 1 == all.size())
        expected = last_output(*program_, arguments_);
      std::string printed;
      for (const explain::Step& step : std::get<explain::Sequence>(explanation.body)) {
        printed += step.output;
        std::string term = step.term.text;
        if (language_ != Language::rec)
          term = fmt::format(fmt::runtime(language_ == Language::pcf ? "({} : {})" : "{} : {}"),
                             term, types[index]);
        const std::optional<std::string> rest = evaluate_term(term);
        if (rest && expected)
          compare(term, printed + *rest, *expected);
        else if (rest)
          expected = printed + *rest;
      }
    }
  }

  /// Gives the lines that the derivation prints.
  std::string check_derivation(const explain::Tree& node) {
    std::string printed;
    for (const explain::Tree& premise : node.premises)
      printed += check_derivation(premise);
    printed += node.output;
    if (!node.outcome) {
      evaluate_term(either(node.term, node.term));
      return printed;
    }
    ++checked_.nodes;
    promise(follows_by_evaluation_rule(node, language_),
            fmt::format("{} ⇓ {} does not follow by {}", node.term, *node.outcome, node.rule));
    const std::optional<std::string> of_term = evaluate_term(either(node.term, *node.outcome));
    if (node.term == *node.outcome)
      return printed;
    if (const auto of_value = evaluate_term(either(*node.outcome, node.term)); of_term && of_value)
      compare(node.term, *of_term, printed + *of_value);
    return printed;
  }

  /// `taken`, at a type that `other` has too.
  [[nodiscard]] std::string either(const std::string& taken, const std::string& other) const {
    return fmt::format("{} 0 then {} else {}", language_ == Language::rec ? "if" : "ifz", taken,
                       other);
  }

  void check_typing(const explain::Tree& node) {
    ++checked_.nodes;
    promise(follows_by_typing_rule(node, language_),
            fmt::format("{} : {} does not follow by {}", node.term, *node.outcome, node.rule));
    for (const explain::Tree& premise : node.premises)
      check_typing(premise);
  }

  void compare(const std::string& term, const std::string& found, const std::string& expected) {
    ++checked_.values;
    promise(found == expected, fmt::format("{}\ngives\n{}and not\n{}", term, found, expected));
  }

  frontend::Compilation compilation_;
  std::unique_ptr<frontend::Frontend> program_;
  const Arguments& arguments_;
  Checked& checked_;
  Language language_;
};

void check_sample(const Sample& sample, Checked& checked) {
  frontend::Options options = sample.options();
  const Arguments arguments = sample.runs.empty() ? Arguments() : sample.runs.front();
  ExplanationCheck(sample.text, options, arguments, checked).run();
  if (options.language == Language::pcf &&
      options.strategy.value_or(support::Strategy::name) == support::Strategy::name) {
    options.strategy = support::Strategy::need;
    ExplanationCheck(sample.text, options, arguments, checked).run();
  }
  ++checked.programs;
}

} // namespace

int fuzz_explanations(const Request& request, llvm::function_ref<Sample(std::uint64_t)> generate) {
  Checked checked;
  std::atomic<bool> has_finding = false;
  Campaign(request).for_each_program(request.jobs, [&](std::uint64_t index) {
    const Sample sample = generate(index);
    try {
      check_sample(sample, checked);
      return true;
    } catch (const BrokenPromise& broken) {
      const std::string path = fmt::format("{}/explain-{}-program-{}{}", request.folder,
                                           request.seed, index, sample.extension());
      make_folder(request.folder);
      write_file(path, sample.text + '\n');
      print(fmt::format("Program {}, saved as {}, with flags '{}':\n{}\n\n", index, path,
                        llvm::join(sample.flags(), " "), broken.what));
      has_finding = true;
      return request.keep_going;
    }
  });
  print(fmt::format("Seed {}: {} programs kept the promise. {} terms were read back, {} values "
                    "compared and {} nodes checked\n",
                    request.seed, checked.programs.load(), checked.terms.load(),
                    checked.values.load(), checked.nodes.load()));
  return has_finding ? 1 : 0;
}

} // namespace pcfc::tools
