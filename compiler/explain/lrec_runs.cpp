// `steps` and `value` for L_rec: closed reduction and Table 5, with the derived forms left in.
#include "explain/recorders.h"
#include "explain/subjects.h"
#include "lrec/builtin.h"
#include "semantics/evaluate.h"
#include "semantics/show.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringSet.h>

namespace pcfc::explain {
namespace {

/// The words that a term's own construct is written with, or that its rule brings in.
std::vector<std::string_view> words_of(const lrec::Node& node) {
  using lrec::Builtin;
  if (std::holds_alternative<lrec::Copy>(node))
    return {"copy", "as"};
  if (std::holds_alternative<lrec::Erase>(node))
    return {"erase"};
  if (std::holds_alternative<lrec::Branch>(node))
    return {"ifz", "then", "else"};
  const auto* constant = std::get_if<lrec::Constant>(&node);
  if (constant == nullptr)
    return {};
  switch (constant->builtin) {
  case Builtin::consume:
  case Builtin::make: return {"E", "M"};
  case Builtin::unpack: return {"unpack", "fst", "snd"};
  default: return {info(constant->builtin).name};
  }
}

/// If a definition has taken such a word, the derived forms must be shown by their expansions.
bool hides_derived_form(const lrec::Program& program) {
  llvm::StringSet<> defined;
  for (const lrec::Definition& definition : program.definitions)
    defined.insert(definition.name);
  return llvm::any_of(program.terms, [&](const lrec::Term& term) {
    return llvm::any_of(words_of(term.node), [&](auto word) { return defined.contains(word); });
  });
}

class LrecDerivation final : public semantics::DerivationWatcher {
public:
  explicit LrecDerivation(Runs& runs) : runs_(runs) {}

  void goal(std::size_t depth, const semantics::Term& term) override {
    recorder_.print(runs_.take_output());
    recorder_.goal(depth, [&] { return semantics::show_in_full(term).text; });
  }
  void rule(std::string_view name) override { recorder_.rule(name); }
  void value(std::size_t depth, const semantics::Term& term) override {
    recorder_.value(depth, semantics::show_in_full(term).text);
  }
  Tree finish() { return recorder_.finish(); }

private:
  Runs& runs_;
  DerivationRecorder recorder_{"Val", runs_.room()};
};

Explanation derive_lrec(const semantics::Term& term, Runs& runs) {
  LrecDerivation derivation(runs);
  std::string stop = runs.attempt(
      [&] { semantics::derive(term, support::Strategy::name, runs.stepper, &derivation); });
  return {derivation.finish(), std::move(stop)};
}

Explanation reduce_lrec(const semantics::Term& term, semantics::Reach reach, Runs& runs) {
  SequenceRecorder recorder(runs.room());
  const auto record = [&](std::string_view rule, const semantics::Term& whole,
                          const semantics::Term& redex) {
    recorder.reach(semantics::show_in_full(whole, redex), rule);
    recorder.print(runs.take_output());
  };
  std::string stop = runs.attempt([&] {
    recorder.reach(
        semantics::show_in_full(semantics::normalize(term, runs.stepper, reach, record)));
  });
  return {recorder.finish(), std::move(stop)};
}

} // namespace

Explanations explain_runs(const lrec::Program& program, Runs& runs) {
  const lrec::Program shown =
      hides_derived_form(program)
          ? semantics::expand_for_engine(program, [](auto, const auto&, auto) { return false; })
          : program;
  Explanations all;
  for (const semantics::LoadedResult& result : semantics::load_results(
           shown, semantics::Definitions::named, runs.arguments_for(shown), runs.out))
    all.push_back(runs.request.kind == Kind::value
                      ? derive_lrec(result.term, runs)
                      : reduce_lrec(result.term, semantics::reach_in(shown), runs));
  return all;
}

} // namespace pcfc::explain
