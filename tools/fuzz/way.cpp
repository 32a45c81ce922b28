#include "fuzz/way.h"

#include "pipeline/steps.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace pcfc::tools {
namespace {

using frontend::Engine;
using frontend::Stage;
using support::Strategy;

bool is_lrec(SampleKind kind) {
  return options_of(kind).language == frontend::Language::lrec;
}

Way engine(Engine engine, std::optional<Strategy> strategy = std::nullopt) {
  return {.kind = Way::Kind::engine, .engine = engine, .strategy = strategy};
}

std::vector<Way> other_engines(SampleKind kind) {
  if (const frontend::Options options = options_of(kind); options.strategy) {
    std::vector<Way> ways{engine(Engine::machine), engine(Engine::natural)};
    if (options.language == frontend::Language::pcf)
      ways.push_back(engine(Engine::reduce));
    return ways;
  }
  std::vector<Way> ways{engine(Engine::machine, Strategy::name),
                        engine(Engine::natural, Strategy::name),
                        engine(Engine::reduce, Strategy::name)};
  // What finishes by value finishes by name with the same result. The lazy translation of PCF is
  // not valid by value, though.
  if (is_lrec(kind))
    ways.insert(ways.end(), {engine(Engine::machine, Strategy::value),
                             engine(Engine::natural, Strategy::value)});
  else
    ways.insert(ways.end(),
                {engine(Engine::machine, Strategy::need), engine(Engine::source, Strategy::name),
                 engine(Engine::source, Strategy::value)});
  return ways;
}

/// A way that is listed several times gets as many turns. The pure form tests the most code, and
/// linking the least.
std::vector<Way> other_compilers(std::uint64_t turn) {
  // Only the optimiser makes the pure form fast enough to run.
  const Way pure{.level = 1, .stage = Stage::lrec_pure};
  const Way optimised{.level = 0, .stage = Stage::lrec_opt};
  const Way translated{.level = 0, .stage = Stage::lrec};
  const Way linked{.kind = Way::Kind::linked};
  const Way without_a_pass{.level = 1, .disabled_pass = "NAME"};
  std::vector<Way> ways{pure, optimised, without_a_pass, pure,         translated, {.level = 1},
                        pure, optimised, without_a_pass, {.level = 3}, linked};
  // Each round of turns leaves out the next pass.
  const support::PassNames passes = pipeline::optional_passes();
  const auto pass = static_cast<std::ptrdiff_t>(turn / ways.size() % passes.size());
  for (Way& way : ways)
    if (way == without_a_pass)
      way.disabled_pass = *std::next(passes.begin(), pass);
  return ways;
}

std::vector<Way> stack_back_ends(SampleKind kind) {
  const bool has_own_strategy = options_of(kind).strategy.has_value();
  const auto way = [&](Strategy strategy, unsigned level) {
    return Way{.kind = Way::Kind::stack,
               .strategy = has_own_strategy ? std::nullopt : std::optional(strategy),
               .level = level};
  };
  return {way(Strategy::name, 0), way(Strategy::need, 0), way(Strategy::name, 0),
          way(Strategy::need, 2), way(Strategy::name, 2)};
}

} // namespace

std::string Way::name() const {
  if (kind == Kind::compared)
    return foreign != nullptr ? "--transform" : "--emit=lrec-opt, compared";
  if (kind == Kind::foreign)
    return foreign->option();
  const std::string order =
      strategy ? fmt::format(" --strategy={}", frontend::name_of(*strategy)) : "";
  if (kind == Kind::engine)
    return fmt::format("eval --engine={}{}", frontend::name_of(engine), order);
  if (kind == Kind::stack)
    return fmt::format("--backend=stack -O{}{}", level, order);
  return fmt::format("{}-O{}{}{}",
                     stage ? fmt::format("--emit={}, then ", frontend::name_of(*stage)) : "", level,
                     disabled_pass.empty() ? "" : " --disable-pass=" + disabled_pass,
                     kind == Kind::linked ? ", linked" : "");
}

Way reference_way(SampleKind kind) {
  if (options_of(kind).strategy)
    return engine(Engine::source);
  return engine(is_lrec(kind) ? Engine::machine : Engine::source, Strategy::need);
}

std::vector<Way> ways_to_compare(SampleKind kind, std::uint64_t turn, bool all) {
  std::vector<Way> ways{{.level = 0}, {.level = 2}};
  for (const std::vector<Way>& group :
       {other_compilers(turn), stack_back_ends(kind), other_engines(kind)})
    for (const auto [index, way] : llvm::enumerate(group))
      if (all ? !llvm::is_contained(ways, way) : index == turn % group.size())
        ways.push_back(way);
  return ways;
}

} // namespace pcfc::tools
