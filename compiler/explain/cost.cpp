// `cost`: the transitions of the machine of Table 6, counted by where their terms were written.
#include "explain/subjects.h"
#include "semantics/evaluate.h"
#include "support/utf8.h"

#include <llvm/ADT/DenseMap.h>

#include <map>
#include <tuple>

namespace pcfc::explain {
namespace {

/// The copies and erasures of a program. The instances of a polymorphic definition share theirs.
class Sites {
public:
  /// `expansions` has each term of `program` that was written, with the term that replaces it.
  Sites(const lrec::Program& program, const support::SourceFile& source,
        llvm::ArrayRef<std::pair<lrec::TermId, lrec::TermId>> expansions) {
    for (const auto& [written, expansion] : expansions) {
      const auto* copy = program.as<lrec::Copy>(written);
      const auto* erase = program.as<lrec::Erase>(written);
      if (copy == nullptr && erase == nullptr)
        continue;
      const lrec::TermId subject = copy != nullptr ? copy->subject : erase->subject;
      const auto* use = program.as<lrec::Use>(subject);
      const std::string name(use != nullptr ? program.variables[use->variable].name
                                            : source.text(program.terms[subject].span));
      const std::uint32_t offset = program.terms[written].span.begin;
      const Site site{copy != nullptr ? "copy" : "erase", name,
                      source.parts().size() > 1 ? support::valid_utf8(source.name_at(offset)) : "",
                      source.position(offset)};
      by_expansion_[expansion] = &sites_.try_emplace({offset, site.kind, name}, site).first->second;
    }
  }

  /// A site runs when the machine starts on its expansion: `let <x, y> = D t in u` for a copy, and
  /// the application of the discarding recursor for an erasure.
  void count(std::string_view rule, lrec::TermId term) {
    if (Site* const site = by_expansion_.lookup(term); site && (rule == "let" || rule == "app"))
      ++site->count;
  }

  /// In the order of the text. The counts start again from 0.
  std::vector<Site> take() {
    std::vector<Site> all;
    for (auto& [key, site] : sites_) {
      all.push_back(site);
      site.count = 0;
    }
    return all;
  }

private:
  std::map<std::tuple<std::uint32_t, std::string_view, std::string>, Site> sites_;
  llvm::DenseMap<lrec::TermId, Site*> by_expansion_;
};

} // namespace

Explanations explain_cost(Runs& runs) {
  std::vector<std::pair<lrec::TermId, lrec::TermId>> expansions;
  const lrec::Program pure = semantics::expand_for_engine(
      runs.program.to_lrec(), [](auto, const auto&, auto) { return false; },
      [&](lrec::TermId written, lrec::TermId expansion) {
        expansions.emplace_back(written, expansion);
      });
  Sites sites(pure, runs.program.compilation().source, expansions);

  const semantics::Options options{semantics::Engine::machine, runs.program.strategy_of_lrec()};
  Explanations all;
  for (const semantics::LoadedResult& result :
       semantics::load_results(pure, semantics::definitions_for(options.strategy),
                               runs.arguments_for(pure), runs.out)) {
    Cost cost;
    const auto count = [&](std::string_view rule, const semantics::Term& subject) {
      const auto& [term, definition] = subject->origin;
      ++cost.steps;
      ++cost.rules[std::string(rule)];
      ++cost.definitions[definition != nullptr ? definition->name : "-"];
      sites.count(rule, term);
    };
    std::string stop =
        runs.attempt([&] { semantics::run_result(pure, result, options, runs.stepper, count); });
    cost.sites = sites.take();
    all.push_back({std::move(cost), std::move(stop)});
  }
  return all;
}

} // namespace pcfc::explain
