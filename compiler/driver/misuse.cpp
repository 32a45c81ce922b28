#include "driver/misuse.h"

#include "frontend/load_dialect.h"
#include "support/failure.h"

#include <fmt/format.h>

namespace pcfc::driver {

void misuse(const std::string& problem, const std::optional<std::string>& advice) {
  throw support::Failure(support::ExitStatus::usage,
                         problem + '\n' + advice.value_or("see `pcfc --help` for usage"));
}

void refuse_misplaced_options(const CommandLine& line, IsGiven is_given) {
  const auto only_if = [&](bool allowed, std::initializer_list<const char*> names,
                           std::string_view place) {
    for (const char* const name : names)
      if (!allowed && is_given(name))
        misuse(fmt::format("{} applies only {}", name, place));
  };
  const Command command = line.command;
  only_if(command == Command::compile, {"--emit", "--static"}, "when compiling to a file");
  only_if(command == Command::compile || command == Command::explain, {"-o"},
          "when compiling to a file, and to `pcfc explain`");
  const bool emits_lrec = line.stage && line.stage <= frontend::Stage::lrec_opt;
  const bool compares = command == Command::compare;
  only_if(command == Command::explain || compares || emits_lrec, {"--format"},
          "to `pcfc explain` and `pcfc compare`, and to --emit=lrec, lrec-pure and lrec-opt");
  if ((emits_lrec || compares) && line.format == explain::Format::latex)
    misuse(compares ? "a verdict has no --format=latex" : "L_rec has no --format=latex",
           "the choices are text, json");
  only_if(compares || command == Command::repl,
          {"--defined", "--below", "--partial", "--max-number", "--runs"},
          "to `pcfc compare` and `pcfc repl`");
  only_if(command == Command::eval, {"--trace", "--steps", "--keep-going"}, "to `pcfc eval`");
  only_if(command != Command::repl && command != Command::lsp, {"-e"},
          "when compiling, and to `check`, `eval`, `run` and `explain`");
  only_if(command == Command::eval || command == Command::repl, {"--engine"},
          "to `pcfc eval` and `pcfc repl`");
  const bool is_page = line.stage == frontend::Stage::html;
  const bool has_engine = command == Command::eval || command == Command::explain ||
                          command == Command::repl || compares;
  only_if(has_engine || is_page, {"--fuel"},
          "to `pcfc eval`, `explain`, `compare` and `repl`, and to --emit=html");
  only_if(has_engine, {"--max-bits"}, "to `pcfc eval`, `explain`, `compare` and `repl`");
  only_if(command == Command::lsp, {"--stdio"}, "to `pcfc lsp`");
  only_if(command == Command::explain || command == Command::repl || is_page, {"--rules"},
          "to `pcfc explain` and `pcfc repl`, and to --emit=html");
  only_if(command == Command::explain && line.kind == explain::Kind::types, {"--open"},
          "to `pcfc explain types`");
  only_if(is_page, {"--args"}, "to --emit=html");
  only_if(command == Command::compile || command == Command::run, {"--backend"},
          "when compiling, and to `pcfc run`");
  only_if(line.options.backend == frontend::Backend::direct, {"--count-work"},
          "to --backend=direct");
  only_if(line.stage == frontend::Stage::source, {"--dialect"}, "to --emit=source");
  if (line.stage == frontend::Stage::source && !line.dialect)
    misuse("--emit=source needs --dialect", "choose one of " + frontend::dialect_choices());
  only_if(line.stage == frontend::Stage::resource, {"--normalize"}, "to --emit=resource");
}

void refuse_unfit_preludes(const CommandLine& line) {
  const bool has_own_input = line.command == Command::repl || line.command == Command::lsp;
  const frontend::Language language = line.options.language.value_or(
      frontend::language_of(line.file).value_or(frontend::Language::pcf));
  for (const std::string& path : line.preludes) {
    if (path == "-" && (has_own_input || line.file == "-"))
      misuse("standard input is in use, so it cannot be a prelude");
    // The server has files of all languages, and gives each the preludes of its own.
    // So has a comparison of two files.
    if (line.command != Command::lsp && !line.other_file && !line.options.language &&
        frontend::language_of(path).value_or(language) != language)
      misuse(fmt::format("the prelude '{}' is not in the program's language, .{}", path,
                         name_of(language)));
  }
}

} // namespace pcfc::driver
