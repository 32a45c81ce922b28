// Reading pcfc's command line.
#pragma once

#include "compare/compare.h"
#include "explain/render.h"
#include "frontend/options.h"
#include "frontend/render.h"

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace pcfc::driver {

enum class Command : std::uint8_t {
  compile,
  run,
  check,
  eval,
  explain,
  repl,
  lsp,
  compare,
  inform
};

struct CommandLine {
  Command command = Command::compile;
  /// For `inform`: the answer to --help, --version or --list-passes.
  std::string information;

  std::string file;
  /// For `compare`, if the right side has a file of its own.
  std::optional<std::string> other_file;
  std::vector<std::string> preludes;
  /// The terms that stand in place of the file's results.
  std::vector<std::string> results;
  std::vector<std::string> arguments;
  frontend::Options options;

  std::optional<std::string> output;
  std::optional<frontend::Stage> stage;
  /// A built-in dialect's name, or a file's.
  std::optional<std::string> dialect;

  explain::Kind kind = explain::Kind::steps;
  explain::Format format = explain::Format::text;
  /// Whether standard output, or the file for -o, is to have colour.
  bool colours_output = false;

  std::optional<std::uint64_t> fuel;
  std::optional<std::uint64_t> most_bits;
  /// With the fuel and the bits above, if they are given.
  compare::Options comparing;
  bool keep_going = false;
  bool trace = false;
  bool steps = false;

  bool verbose = false;
  bool time_passes = false;
};

/// `words` come after the program's name. Throws a usage Failure, or Rejected once it has shown
/// the mistakes in a dialect's file.
CommandLine parse_command_line(std::span<const std::string> words);

/// The kind of explanation that `word` names. Throws a usage Failure.
explain::Kind parse_kind(const std::string& word);

/// What --color and --error-format ask for. It never fails, so that usage errors have a style too.
frontend::Style choose_style(std::span<const std::string> words);

} // namespace pcfc::driver
