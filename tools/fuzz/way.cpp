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

std::vector<Way> other_compilers(std::uint64_t turn) {
  // Only the optimiser makes the pure form fast enough to run.
  std::vector<Way> ways{{.level = 1, .stage = Stage::lrec_pure},
                        {.level = 0, .stage = Stage::lrec_opt},
                        {.level = 0, .stage = Stage::lrec},
                        {.level = 1},
                        {.level = 3},
                        {.kind = Way::Kind::linked}};
  const auto passes = pipeline::optional_passes();
  if (!passes.empty())
    ways.push_back({.level = 1,
                    .disabled_pass = *std::next(
                        passes.begin(), static_cast<std::ptrdiff_t>(turn % passes.size()))});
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
  if (kind == Kind::foreign)
    return "--compiler";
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
  // Indices into other_compilers. The pure form tests the most code, and linking the least.
  constexpr std::array<std::size_t, 11> rota{0, 1, 6, 0, 2, 3, 0, 1, 6, 4, 5};
  const std::vector<Way> compilers = other_compilers(turn / rota.size());
  const std::vector<Way> engines = other_engines(kind);

  const std::vector<Way> machines = stack_back_ends(kind);
  std::vector<Way> ways{{.level = 0}, {.level = 2}};
  if (all) {
    llvm::append_range(ways, compilers);
    llvm::append_range(ways, llvm::drop_begin(machines));
    llvm::append_range(ways, engines);
  } else {
    ways.push_back(compilers[rota.at(turn % rota.size()) % compilers.size()]);
    ways.push_back(machines[turn % machines.size()]);
    ways.push_back(engines[turn % engines.size()]);
  }
  return ways;
}

} // namespace pcfc::tools
