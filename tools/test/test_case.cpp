#include "test/test_case.h"

#include "harness/files.h"
#include "support/source.h"
#include "system/system.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <utility>

namespace pcfc::tools {
namespace {

using frontend::Language;
using llvm::StringRef;

std::optional<Language> language_named(StringRef name) {
  for (const auto [index, candidate] : llvm::enumerate(frontend::language_names))
    if (name.equals_insensitive(candidate))
      return static_cast<Language>(index);
  return std::nullopt;
}

std::vector<std::string> join_values(const std::vector<std::string>& words) {
  std::vector<std::string> flags;
  for (const std::string& word : words) {
    if (word.starts_with('-') || flags.empty())
      flags.push_back(word);
    else
      flags.back() += "=" + word;
  }
  return flags;
}

std::string name_of_flag(StringRef flag) {
  return flag.starts_with("-O") ? "-O" : flag.split('=').first.str();
}

EngineFlags engine(const std::string& name, const std::string& strategy) {
  return {"--engine=" + name, "--strategy=" + strategy};
}

bool expects_only_numbers(const Directives& directives) {
  return llvm::all_of(directives.runs, [](const Run& run) {
    return llvm::all_of(llvm::join(run.expected, ""), llvm::isDigit);
  });
}

} // namespace

bool Settings::wants(std::string_view check) const {
  return llvm::is_contained(checks, check);
}

std::optional<Language> language_by_extension(std::string_view path) {
  return language_named(llvm::sys::path::extension(path).substr(1));
}

TestCase::TestCase(const std::string& path, std::string pcfc)
    : path_(as_operand(path)), pcfc_(std::move(pcfc)),
      directives_(read_directives(system::load_source(path_).text())),
      flags_(join_values(directives_.flags)),
      language_(language_named(flag("--language").value_or(""))
                    .value_or(language_by_extension(path).value_or(Language::pcf))) {
  for (std::string& flag : flags_) {
    const auto [name, file] = StringRef(flag).split('=');
    const std::string beside = (llvm::sys::path::parent_path(path_) + "/" + file).str();
    if ((name == "--prelude" || name == "--dialect") && !llvm::sys::fs::exists(file) &&
        llvm::sys::fs::is_regular_file(beside))
      flag = name.str() + "=" + beside;
  }
}

std::optional<std::string> TestCase::flag(std::string_view name) const {
  for (const StringRef flag : flags_)
    if (name_of_flag(flag) == name)
      return flag.split('=').second.str();
  return std::nullopt;
}

bool TestCase::is_calculus() const {
  return language_ != Language::pcf && language_ != Language::lrec && language_ != Language::rec;
}

/// Only pcfc can tell its `print` from a program's own.
bool TestCase::prints() const {
  if (!StringRef(system::load_source(path_).text()).contains("print"))
    return false;
  const Command by_name{{pcfc_, "check", "--language=pcf", "--strategy=name", path_}};
  return StringRef(run_command(by_name, {}).errors).contains("--strategy=strict");
}

bool TestCase::has_own_strategy() const {
  return language_ == Language::rec ||
         (language_ == Language::pcf &&
          (flag("--strategy") == "value" || flag("--strategy") == "strict" || prints()));
}

bool TestCase::compiles() const {
  const bool by_value_only = language_ == Language::lrec && flag("--strategy") == "value";
  return !is_calculus() && !emits() && !by_value_only && !flag("--engine") && !flag("--fuel") &&
         !flag("--max-bits");
}

// What finishes by value finishes by name with the same result, so every strategy may be asked.
std::vector<EngineFlags> TestCase::second_opinions() const {
  // Lily's strategies stop at different terms, so only numbers can be compared.
  if (language_ == Language::lily && !emits() && !flag("--strategy") && !flag("--fuel") &&
      expects_only_numbers(directives_))
    return {engine("source", "need"), engine("source", "value")};
  if (!compiles())
    return {};
  std::vector<EngineFlags> engines;
  if (has_own_strategy()) {
    engines = {{"--engine=source"}, {"--engine=machine"}, {"--engine=natural"}};
    if (language_ == Language::pcf)
      engines.push_back({"--engine=reduce"});
    return engines;
  }
  for (const char* strategy : {"need", "name", "value"}) {
    if (language_ == Language::pcf)
      engines.push_back(engine("source", strategy));
    // The lazy translation of PCF is not valid by value.
    if (language_ == Language::lrec || StringRef(strategy) != "value")
      engines.push_back(engine("machine", strategy));
  }
  engines.push_back(engine("natural", "name"));
  if (language_ == Language::lrec)
    engines.push_back(engine("natural", "value"));
  engines.push_back(engine("reduce", "name"));
  return engines;
}

EngineFlags TestCase::reference() const {
  return compiles() && !has_own_strategy() ? EngineFlags{"--strategy=need"} : EngineFlags{};
}

EngineFlags TestCase::step_counter() const {
  if (!compiles())
    return {};
  if (language_ == Language::rec)
    return {"--engine=machine"};
  return has_own_strategy() ? EngineFlags{} : engine("machine", "name");
}

std::vector<std::vector<std::string>> TestCase::stack_builds() const {
  if (has_own_strategy())
    return {{"--backend=stack"}};
  return {{"--backend=stack", "--strategy=name"}, {"--backend=stack", "--strategy=need", "-O0"}};
}

Command TestCase::invoke(std::vector<std::string> start, std::vector<std::string> left_out,
                         const std::vector<std::string>& options) const {
  llvm::append_range(left_out, llvm::map_range(options, name_of_flag));
  Command command{std::move(start)};
  for (const std::string& flag : flags_)
    if (!llvm::is_contained(left_out, name_of_flag(flag)))
      command.words.push_back(flag);
  return command.add(options).add({path_});
}

std::vector<std::string> TestCase::evaluation_flags() const {
  std::vector<std::string> names{"--engine", "--fuel",  "--max-bits",
                                 "--trace",  "--steps", "--internal"};
  if (language_ != Language::rec && language_ != Language::pcf)
    names.emplace_back("--strategy");
  return names;
}

Command TestCase::compile(const std::vector<std::string>& options) const {
  return invoke({pcfc_}, evaluation_flags(), options);
}

Command TestCase::run_in_memory() const {
  std::vector<std::string> left_out = evaluation_flags();
  left_out.emplace_back("--static");
  return invoke({pcfc_, "run"}, left_out, {});
}

Command TestCase::evaluate(const std::vector<std::string>& options) const {
  return invoke(
      {pcfc_, "eval"},
      {"-O", "-g", "--static", "--disable-pass", "--remarks", "--backend", "--count-work"},
      options);
}

Command TestCase::diagnose(const std::string& output) const {
  if (is_calculus() && !emits())
    return invoke({pcfc_, "check"}, evaluation_flags(), {"--color=never"});
  return compile({"--color=never", "-o", output});
}

} // namespace pcfc::tools
