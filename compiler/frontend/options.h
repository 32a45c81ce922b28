// The choices that steer one compilation, and their names on the command line.
#pragma once

#include "support/pass_manager.h"
#include "support/stepper.h"

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace pcfc::dialect {
struct Dialect;
} // namespace pcfc::dialect

namespace pcfc::frontend {

enum class Language : std::uint8_t { pcf, lrec, rec, lily, bang, lam };

enum class Stage : std::uint8_t {
  lrec,
  lrec_pure,
  lrec_opt,
  lmu,
  closed,
  dot,
  plain,
  machine,
  llvm,
  assembly,
  object,
  resource,
  debruijn,
  surface,
  combinators,
  source,
  html,
};

enum class Engine : std::uint8_t { source, machine, natural, reduce };

enum class Backend : std::uint8_t { direct, stack };

/// Each is indexed by its enumeration. A language's name is also its extension.
constexpr auto language_names =
    std::to_array<std::string_view>({"pcf", "lrec", "rec", "lily", "bang", "lam"});
constexpr auto stage_names = std::to_array<std::string_view>(
    {"lrec", "lrec-pure", "lrec-opt", "lmu", "closed", "dot", "plain", "machine", "llvm", "asm",
     "obj", "resource", "debruijn", "surface", "combinators", "source", "html"});
constexpr auto engine_names =
    std::to_array<std::string_view>({"source", "machine", "natural", "reduce"});
constexpr auto backend_names = std::to_array<std::string_view>({"direct", "stack"});
constexpr auto strategy_names =
    std::to_array<std::string_view>({"name", "value", "need", "strict"});
constexpr auto rules_names = std::to_array<std::string_view>({"paper", "textbook"});

std::string_view name_of(Language language);
std::string_view name_of(Stage stage);
std::string_view name_of(Engine engine);
std::string_view name_of(support::Strategy strategy);

/// The language that a file's extension names, in any letter case.
std::optional<Language> language_of(std::string_view path);

struct Options {
  /// By default the file's extension decides, and any other file is PCF.
  std::optional<Language> language = std::nullopt;
  /// For L_rec: the file is in JSON, whatever its name.
  bool reads_json = false;
  Engine engine = Engine::source;
  /// The one that the user has asked for: see Frontend::strategy.
  std::optional<support::Strategy> strategy = std::nullopt;
  /// For PCF: every number is an integer.
  bool integers = false;
  /// Rejects programs that may not terminate.
  bool total = false;
  /// For PCF: an undefined name is a free variable. Such a program has types, but cannot run.
  bool open = false;
  /// For PCF's explanations.
  support::Rules rules = support::Rules::paper;
  /// For .bang: reduces inside thunks too.
  bool internal = false;
  /// For Stage::resource: gives the normal form.
  bool normalize = false;

  /// For Stage::lrec, lrec_pure and lrec_opt: gives trees in JSON.
  bool as_json = false;

  /// For Stage::source.
  std::shared_ptr<const dialect::Dialect> dialect = nullptr;

  Backend backend = Backend::direct;
  /// From 0 to 3.
  unsigned level = 2;
  support::PassOptions passes = {};
  bool remarks = false;
  bool debug_info = false;
  bool count_work = false;
  bool link_statically = false;
};

} // namespace pcfc::frontend
