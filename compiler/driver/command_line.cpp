#include "driver/command_line.h"

#include "driver/misuse.h"
#include "frontend/load_dialect.h"
#include "pipeline/steps.h"
#include "support/failure.h"
#include "support/spelling.h"
#include "system/system.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Config/llvm-config.h>

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <iostream>

namespace pcfc::driver {
namespace {

/// Indexed by Command.
constexpr auto command_names = std::to_array<std::string_view>(
    {"compile", "run", "check", "eval", "explain", "repl", "lsp", "compare"});
constexpr auto level_names = std::to_array<std::string_view>({"0", "1", "2", "3"});
constexpr auto colour_names = std::to_array<std::string_view>({"auto", "always", "never"});
constexpr auto error_format_names = std::to_array<std::string_view>({"human", "json"});

constexpr std::string_view synopsis =
    R"(An optimizing compiler for PCF, through the linear calculus L_rec.

Usage:
  pcfc FILE [-o OUT]          Compile to an executable, or to the stage that --emit names
  pcfc run FILE [ARG...]      Compile in memory and run
  pcfc check FILE             Print the type of each definition and result
  pcfc eval FILE [ARG...]     Run on a reference semantics
  pcfc explain KIND FILE [ARG...]
                              Show its steps, value, types, calls or cost, as a textbook does
  pcfc compare FILE -e LEFT -e RIGHT
  pcfc compare A B [-e TERM]...
                              Look for a program that tells two terms apart
  pcfc repl [FILE]            Work interactively
  pcfc lsp                    Serve an editor, on standard input and output

FILE is .pcf, .lrec, .lrec.json, .rec, .lily, .bang or .lam. Any other file is PCF, as is -
(standard input).
)";

template <typename Names>
std::optional<std::string> nearest(std::string_view word, const Names& names) {
  support::NearestName finder(word);
  for (const auto& name : names)
    finder.consider(name);
  return finder.hint();
}

template <typename Names>
std::ptrdiff_t index_of(std::string_view option, std::string_view word, const Names& names) {
  const auto name = std::ranges::find(names, word);
  if (name == names.end())
    misuse(fmt::format("unknown value '{}' for {}", word, option),
           fmt::format("the choices are {}", fmt::join(names, ", ")));
  return std::distance(names.begin(), name);
}

std::uint64_t parse_count(std::string_view option, std::string_view what, const std::string& word) {
  std::uint64_t count = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), count);
  if (error != std::errc() || end != word.data() + word.size())
    misuse(fmt::format("{} needs {} below 2^64, not '{}'", option, what, word));
  return count;
}

bool exists(const std::string& path) {
  return access(path.c_str(), F_OK) == 0;
}

/// A source file whose name starts with a dash is no option.
void set_apart_from_options(std::string& word) {
  if (word.starts_with('-') && frontend::language_of(word) && exists(word))
    word.insert(0, "./");
}

/// What --color=`when` means for a standard stream.
bool wants_colour(std::string_view when, int stream) {
  const bool welcome = isatty(stream) != 0 && system::environment("NO_COLOR").empty() &&
                       system::environment("TERM") != "dumb";
  return when == "always" || (when != "never" && welcome);
}

class Parser {
public:
  Parser() {
    app_.set_help_flag();
    app_.allow_extras();
    app_.option_defaults()->take_last();
    declare_compiling();
    declare_evaluating();
    declare_comparing();
    declare_exercises();
    declare_general();
  }

  CommandLine parse(std::span<const std::string> words) && {
    const auto dashes = std::ranges::find(words, "--");
    try {
      // CLI11 takes the words last first.
      std::vector<std::string> reversed(std::make_reverse_iterator(dashes), words.rend());
      std::ranges::for_each(reversed, set_apart_from_options);
      app_.parse(std::move(reversed));
    } catch (const CLI::ParseError& error) {
      misuse(error.what());
    }
    if (std::optional<std::string> text = information())
      return {.command = Command::inform, .information = std::move(*text)};

    std::vector<std::string> operands = app_.remaining();
    take_command(operands);
    refuse_unknown_options(operands);
    if (dashes != words.end())
      operands.insert(operands.end(), dashes + 1, words.end());
    take_operands(operands);
    line_.preludes = app_.get_option("--prelude")->results();
    line_.results = app_.get_option("-e")->results();
    refuse_misplaced_options(line_, [&](const char* name) { return app_.count(name) > 0; });
    refuse_unfit_preludes(line_);
    for (const char* const name : {"-O", "--disable-pass", "--remarks"})
      if (line_.command == Command::explain && app_.count(name) > 0)
        std::cerr << frontend::render_unplaced(
            support::Severity::warning,
            fmt::format(
                "{} changes no explanation\n`pcfc explain` runs the program as it is "
                "written; to explain the optimised one, give it the output of --emit=lrec-opt",
                name),
            choose_style(words));
    line_.comparing.fuel.fill(line_.fuel.value_or(compare::usual_fuel));
    line_.comparing.most_bits = line_.most_bits.value_or(compare::usual_bits);
    line_.options.as_json = line_.stage && line_.format == explain::Format::json;
    if (line_.dialect)
      line_.options.dialect = frontend::load_dialect(*line_.dialect, system::load_source, std::cerr,
                                                     choose_style(words));
    line_.colours_output =
        wants_colour(colour_, line_.output.value_or("-") == "-" ? STDOUT_FILENO : -1);
    line_.options.passes.observers = {support::print_after(std::move(printed_passes_))};
    return std::move(line_);
  }

private:
  using Setter = std::function<void(const std::string&)>;

  void flag(const std::string& name, bool& target, const std::string& help) {
    app_.add_flag_callback(name, [&target] { target = true; }, help)->disable_flag_override();
  }

  CLI::Option* option(const std::string& name, const std::string& value_name, const Setter& set,
                      const std::string& help) {
    return app_.add_option_function(name, set, help)->type_name(value_name);
  }

  void count(const std::string& name, std::string_view what, std::optional<std::uint64_t>& target,
             const std::string& help) {
    option(
        name, "N",
        [name, what, &target](const std::string& word) { target = parse_count(name, what, word); },
        help);
  }

  /// An option that may be repeated, and whose value is names separated by commas.
  void list(const std::string& name, const std::string& help, const Setter& add) {
    app_.add_option(name, help)->type_name("NAME")->delimiter(',')->take_all()->each(add);
  }

  /// An option whose value is one of `names`, which `Value` indexes.
  template <typename Value, typename Target>
  void choice(const std::string& name, const std::string& value_name,
              std::span<const std::string_view> names, Target& target, const std::string& help) {
    const auto set = [name, names, &target](const std::string& word) {
      target = static_cast<Value>(index_of(name, word, names));
    };
    option(name, value_name, set, help);
  }

  void declare_compiling() {
    app_.option_defaults()->group("Compiling");
    frontend::Options& options = line_.options;
    option(
        "-o,--output", "OUT", [this](const std::string& path) { line_.output = path; },
        "Write to OUT, or to standard output for -");
    choice<frontend::Stage>(
        "--emit", "STAGE", frontend::stage_names, line_.stage,
        fmt::format("Stop at a stage: {},\n{}",
                    fmt::join(std::span(frontend::stage_names).first(7), ", "),
                    fmt::join(std::span(frontend::stage_names).subspan(7), ", ")));
    option(
        "--dialect", "NAME", [this](const std::string& name) { line_.dialect = name; },
        "With --emit=source: " + frontend::dialect_choices());
    option(
        "--args", "'ARG...'",
        [this](const std::string& text) {
          llvm::SmallVector<llvm::StringRef> words;
          llvm::SplitString(text, words);
          line_.arguments.assign(words.begin(), words.end());
        },
        "With --emit=html, the arguments of the run that the page shows");
    choice<frontend::Backend>("--backend", "NAME", frontend::backend_names, options.backend,
                              "direct (default), or stack for the paper's machine");
    choice<unsigned>("-O", "LEVEL", level_names, options.level,
                     "Optimise at level 0 to 3 (default 2)");
    flag("-g", options.debug_info, "Add line tables and source names, for gdb and perf");
    flag("--static", options.link_statically, "Make an executable that needs no shared library");
    flag("--normalize", options.normalize, "With --emit=resource, give the normal form");
    flag("--remarks", options.remarks, "Say what the optimiser did, and where thunks remain");
    flag("--count-work", options.count_work, "Make PCF_STATS=1 show calls, limbs and peak memory");
    list("--disable-pass", "Turn off passes, separated by commas",
         [&options](const std::string& pass) {
           index_of("--disable-pass", pass, pipeline::optional_passes());
           options.passes.disabled.insert(pass);
         });
    list("--print-after", "Print the program after these passes, or all, on standard error",
         [this](const std::string& pass) {
           support::PassNames choices = pipeline::printable_passes();
           choices.insert("all");
           index_of("--print-after", pass, choices);
           printed_passes_.merge(pass == "all" ? pipeline::printable_passes()
                                               : support::PassNames{pass});
         });
    flag("--list-passes", wants_passes_, "Print the passes that can be turned off");
  }

  void declare_evaluating() {
    app_.option_defaults()->group("Evaluating");
    choice<frontend::Engine>("--engine", "NAME", frontend::engine_names, line_.options.engine,
                             "source (default), machine (default for .lrec), natural or reduce");
    choice<support::Strategy>("--strategy", "NAME", frontend::strategy_names,
                              line_.options.strategy,
                              "Call by name (default), value or need, or strict as in ML");
    flag("--trace", line_.trace, "Print each step on standard error");
    flag("--steps", line_.steps, "Print the number of steps on standard error");
    count("--fuel", "a number of steps", line_.fuel,
          "Stop after N steps, with status 3, or cut the page's run there");
    count("--max-bits", "a number of bits", line_.most_bits,
          "Stop before making a number of more than N bits, with status 3");
    choice<explain::Format>(
        "--format", "NAME", explain::format_names, line_.format,
        "Write an explanation as text (default), latex or json, or L_rec or a verdict as json");
    choice<support::Rules>("--rules", "NAME", frontend::rules_names, line_.options.rules,
                           "Explain PCF by the rules of the paper (default) or a textbook");
    flag("--open", line_.options.open, "For `explain types`, put undefined names into the context");
    flag("--internal", line_.options.internal, "For .bang, reduce inside thunks too");
  }

  void declare_comparing() {
    app_.option_defaults()->group("Comparing");
    compare::Options& options = line_.comparing;
    flag("--defined", options.defined, "Try no argument that has ⊥ in it");
    flag("--below", options.below, "Let the right have a value where the left has none");
    flag("--partial", options.partial, "For L_rec, also tell S ⊥ from ⊥");
    count("--max-number", "a number", options.largest_number, "Try just the numerals up to N");
    count("--runs", "a number of contexts", options.runs, "Try N contexts");
  }

  void declare_exercises() {
    app_.option_defaults()->group("Exercises");
    app_.add_option("--prelude", "Put the definitions of FILE first; may be repeated")
        ->type_name("FILE")
        ->take_all();
    app_.add_option("-e", "Make TERM a result, in place of the file's own; may be repeated")
        ->type_name("TERM")
        ->take_all();
    flag("--keep-going", line_.keep_going,
         "Give each result of `eval` its own fuel, and print ⊥ for one that is stopped");
  }

  void declare_general() {
    app_.option_defaults()->group("Everywhere");
    std::vector languages(frontend::language_names.begin(), frontend::language_names.end());
    languages.emplace_back("lrec-json");
    const auto set_language = [this, languages](const std::string& word) {
      const std::ptrdiff_t index = index_of("--language", word, languages);
      line_.options.reads_json = word == languages.back();
      line_.options.language = line_.options.reads_json ? frontend::Language::lrec
                                                        : static_cast<frontend::Language>(index);
    };
    option("--language", "NAME", set_language,
           fmt::format("Read FILE as {}", fmt::join(languages, ", ")));
    flag("--integers", line_.options.integers, "Make every number of a PCF program an integer");
    flag("--total", line_.options.total, "Accept only programs that must terminate");
    flag("--verify-each", line_.options.passes.verify_each, "Verify the program after each pass");
    flag("--time-passes", line_.time_passes, "Print the time that each pass took");
    flag("-v,--verbose", line_.verbose, "Log each pass on standard error");
    // choose_style reads the next two.
    option(
        "--color", "WHEN",
        [this](const std::string& word) {
          colour_ = colour_names.at(index_of("--color", word, colour_names));
        },
        "Use colour: auto (default), always or never");
    option(
        "--error-format", "NAME",
        [](const std::string& word) { index_of("--error-format", word, error_format_names); },
        "Write messages as human (default) or json");
    app_.add_flag("--stdio")->description("Changes nothing: some editors give it to `pcfc lsp`");
    flag("--version", wants_version_, "Print the version");
    flag("-h,--help", wants_help_, "Print this help");
  }

  [[nodiscard]] std::optional<std::string> information() const {
    if (wants_help_)
      return std::string(synopsis) +
             CLI::Formatter().make_groups(&app_, CLI::AppFormatMode::Normal);
    if (wants_version_)
      return "pcfc " PCFC_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
    if (wants_passes_)
      return fmt::format("{}\n", fmt::join(pipeline::optional_passes(), "\n"));
    return std::nullopt;
  }

  void take_command(std::vector<std::string>& operands) {
    if (operands.empty())
      return;
    const auto name = std::ranges::find(command_names, operands.front());
    if (name == command_names.end())
      return;
    // A file that is named `lsp` can still be compiled, which takes one of these.
    if (*name == "lsp" && app_.count("-o") + app_.count("--emit") > 0)
      return;
    // So can a file that is named `explain` or `compare`, since those commands need more words.
    if ((*name == "explain" || *name == "compare") && operands.size() == 1 && exists(operands[0]))
      return;
    line_.command = static_cast<Command>(name - command_names.begin());
    operands.erase(operands.begin());
    if (line_.command != Command::explain)
      return;
    line_.kind = parse_kind(operands.empty() ? "" : operands.front());
    operands.erase(operands.begin());
  }

  /// A dash may also start a number after FILE.
  void refuse_unknown_options(const std::vector<std::string>& operands) const {
    for (const std::string& word : operands) {
      if (!word.starts_with('-') || word == "-")
        continue;
      if (&word != operands.data() && word[1] >= '0' && word[1] <= '9')
        continue;
      std::vector<std::string> names;
      for (const CLI::Option* const known : app_.get_options())
        names.push_back(known->get_name());
      misuse(fmt::format("unknown option '{}'", word),
             nearest(word.substr(0, word.find('=')), names));
    }
  }

  void take_operands(const std::vector<std::string>& operands) {
    if (line_.command == Command::lsp && !operands.empty())
      misuse("`pcfc lsp` takes no file: the editor sends it the text");
    if (operands.empty() && line_.command != Command::repl && line_.command != Command::lsp)
      misuse("no input file");
    if (operands.empty())
      return;
    line_.file = operands.front();
    if (line_.command == Command::run || line_.command == Command::eval ||
        line_.command == Command::explain) {
      line_.arguments.assign(operands.begin() + 1, operands.end());
      return;
    }
    if (line_.command == Command::compare) {
      if (operands.size() > 2 || (operands.size() == 1 && app_.count("-e") != 2))
        misuse("`pcfc compare` takes a file and two terms, or two files",
               "write `pcfc compare FILE -e LEFT -e RIGHT`, or `pcfc compare A B [-e TERM]...`");
      if (operands.size() == 2)
        line_.other_file = operands.back();
      return;
    }
    if (operands.size() == 1)
      return;
    if (line_.command == Command::compile && !exists(line_.file) &&
        !frontend::language_of(line_.file))
      misuse(fmt::format("unknown command '{}'", line_.file), nearest(line_.file, command_names));
    misuse(fmt::format("unexpected '{}' after the input file", operands[1]),
           "pcfc takes one file; only `run`, `eval` and `explain` pass arguments to it");
  }

  CLI::App app_;
  CommandLine line_;
  support::PassNames printed_passes_;
  std::string_view colour_;
  bool wants_help_ = false;
  bool wants_version_ = false;
  bool wants_passes_ = false;
};

/// The last value that the words give to `option`.
std::string_view value_of(std::string_view option, std::span<const std::string> words) {
  std::string_view value;
  for (std::size_t index = 0; index < words.size() && words[index] != "--"; ++index) {
    const std::string_view word = words[index];
    if (word == option && index + 1 < words.size())
      value = words[index + 1];
    else if (word.starts_with(option) && word.substr(option.size()).starts_with('='))
      value = word.substr(option.size() + 1);
  }
  return value;
}

} // namespace

frontend::Style choose_style(std::span<const std::string> words) {
  if (value_of("--error-format", words) == "json")
    return frontend::Style::json;
  return wants_colour(value_of("--color", words), STDERR_FILENO) ? frontend::Style::coloured
                                                                 : frontend::Style::plain;
}

explain::Kind parse_kind(const std::string& word) {
  const auto name = std::ranges::find(explain::kind_names, word);
  if (name == explain::kind_names.end())
    misuse(word.empty() ? "`explain` needs a kind"
                        : fmt::format("unknown kind of explanation '{}'", word),
           fmt::format("the choices are {}", fmt::join(explain::kind_names, ", ")));
  return static_cast<explain::Kind>(name - explain::kind_names.begin());
}

CommandLine parse_command_line(std::span<const std::string> words) {
  return Parser().parse(words);
}

} // namespace pcfc::driver
