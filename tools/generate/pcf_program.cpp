// The whole program: some definitions, and a main function that observes each of them.

#include "generate/generators.h"
#include "generate/pcf_generator.h"
#include "generate/prelude.h"

#include <llvm/ADT/StringExtras.h>

namespace pcfc::tools {
namespace {

constexpr unsigned most_probes = 8;

} // namespace

PcfGenerator::PcfGenerator(Chooser& chooser, const frontend::Options& options)
    : chooser_(chooser), total_(options.total),
      strict_(options.strategy == support::Strategy::strict), integers_(options.integers),
      may_diverge_(!total_ && chooser.percent(20)),
      wants_probes_(!total_ && !may_diverge_ && chooser.percent(65)),
      has_big_literals_(chooser.percent(40)), prelude_(chooser, total_) {
  if (chooser.percent(55))
    favourite_kind_ = chooser.percent(65) ? Type::Kind::pair : Type::Kind::arrow;
}

Generated PcfGenerator::program() {
  Generated program;
  // Definitions inside the main function see its parameters.
  if (chooser_.percent(35)) {
    const std::string header = main_parameters(program.parameters);
    const std::size_t first = scope_.size();
    const std::string items = definitions("  ", " in\n");
    program.text = fill("fun$1 ->\n$2  $3\n", {header, items, observations(first, scope_.size())});
  } else {
    program.text = definitions("", "\n");
    if (chooser_.percent(8))
      program.text += fill("$1;\n", {term(random_type(1), 6)});
    const std::size_t end = scope_.size();
    program.text +=
        fill("fun$1 -> $2\n", {main_parameters(program.parameters), observations(0, end)});
  }
  program.text = prelude_.text() + program.text;
  program.extra_runs = probes_;
  return program;
}

std::string PcfGenerator::definitions(const std::string& before, const std::string& after) {
  const auto recurrence = [&] {
    scope_.push_back(define_recurrence(chooser_, prelude_, total_));
    return std::string();
  };
  const auto constant = [&] {
    const Type type = random_type(2);
    return fill("$3let $2 = $1$4", {term(type, 8), bind_pattern(type), before, after});
  };
  std::string text;
  for (unsigned left = chooser_.between(1, 3); left > 0; --left) {
    const auto size = static_cast<int>(chooser_.between(6, 22));
    text += chooser_.produce({
        {"function", 12, [&] { return before + definition(size) + after; }},
        {"recurrence", 6, recurrence},
        {"constant", 1, constant},
    });
  }
  return text;
}

std::string PcfGenerator::main_parameters(std::vector<Parameter>& parameters) {
  std::string text;
  const auto add = [&](Parameter parameter, const std::string& name) {
    parameters.push_back(parameter == Parameter::natural && integers_ ? Parameter::integer
                                                                      : parameter);
    text += fill(" ($1 : $2)", {name, parameter == Parameter::boolean ? "bool" : number_type()});
  };
  if (wants_probes_) {
    add(Parameter::run_number, "run");
    sees_run_number_ = true;
  }
  add(Parameter::count, bind(Type::count()));
  natural_parameter_ = bind(Type::natural());
  add(Parameter::natural, natural_parameter_);
  if (chooser_.percent(35))
    add(Parameter::natural, bind(Type::natural()));
  if (chooser_.percent(25))
    add(Parameter::count, bind(Type::count()));
  if (chooser_.percent(10))
    add(Parameter::boolean, bind(Type::boolean()));
  return text;
}

/// A tuple that depends on the bindings from `first` up to `end`.
std::string PcfGenerator::observations(std::size_t first, std::size_t end) {
  probe_chance_ = 45;
  std::vector<std::string> components;
  for (std::size_t index = first; index < end; ++index)
    if (scope_[index].uses == 0 || chooser_.percent(50))
      components.push_back(observe(scope_[index]));
  // A component that always diverged would hide the others in every run.
  for (std::string& component : components)
    if (chooser_.percent(may_diverge_ ? 60 : 10))
      component = fill("(if $1 % 2 == $2 then $3 else $1)",
                       {natural_parameter_, chooser_.numeral(0, 1), component});
  // A function prints as <fun>, but only once it has been evaluated.
  for (std::size_t index = first; index < end; ++index)
    if (const Binding& binding = scope_[index];
        binding.generic.empty() && binding.holes.empty() &&
        chooser_.percent(favourite_kind_ == Type::Kind::arrow ? 70 : 5))
      components.push_back(partial_application(binding));
  if (components.size() < 2 || chooser_.percent(30))
    components.push_back(term(Type::natural(), static_cast<int>(chooser_.between(3, 14))));
  if (chooser_.percent(35))
    components.push_back(growing_loop());
  // It may hold functions, which are evaluated before they print as <fun>.
  if (chooser_.percent(20))
    components.push_back(term(random_type(2), 5));
  if (const std::string hazard = generate_hazard(chooser_, natural_parameter_);
      !total_ && !hazard.empty())
    components.push_back(hazard);
  return "(" + llvm::join(components, ", ") + ")";
}

/// A loop that takes an argument across the edge of a word. Only loops are worth the compiler's
/// while to run on bare words, so only they test its checks for overflow.
std::string PcfGenerator::growing_loop() {
  chooser_.note("growing loop");
  const Block block(*this);
  const std::string pattern =
      total_
          ? "(rec $1 { z => $2 | s $3 with $4 => $5 + $3 })"
          : chooser_.one_of({"((fix go -> fun $3 $4 -> ifz $3 then $4 else go ($3 - 1) ($5 + $3)) "
                             "$1 $2)",
                             "((fix go -> fun $3 $4 -> ifz $3 then $4 else ifz $4 % 2 then "
                             "go ($3 - 1) ($4 / 2) else go ($3 - 1) ($4 * 3 + $3)) $1 $2)",
                             "((fix go -> fun $3 $4 -> ifz $3 then $4 else $5 + go ($3 - 1) $4) "
                             "$1 $2)"});
  return fill(pattern, {term(Type::count(), -1), natural_parameter_, chooser_.fresh("i"),
                        bind(Type::natural()), arithmetic(static_cast<int>(chooser_.below(4)))});
}

/// A probe diverges in just one run, which so shows whether its place is needed. A wrong claim of
/// strictness then loses a result, and a dropped evaluation gives one too many.
std::string PcfGenerator::lazy_term(const Type& type, int size) {
  if (may_diverge_ && chooser_.percent(5))
    return divergence(type, size);
  if (size >= 0 && type.is(Type::Kind::pair) && favourite_kind_ == type.kind &&
      chooser_.percent(40))
    return taken_apart(type, size - 2);
  if (!sees_run_number_ || probes_ == most_probes || !chooser_.percent(probe_chance_))
    return term(type, size);
  chooser_.note("probe");
  return fill("(if run == $1 then (fix w -> w) else $2)",
              {std::to_string(probes_++), term(type, size)});
}

} // namespace pcfc::tools
