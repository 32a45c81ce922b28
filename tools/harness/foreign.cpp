#include "harness/foreign.h"

#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

#include <array>
#include <utility>

namespace pcfc::tools {
namespace {

[[noreturn]] void misuse(const std::string& message) {
  throw support::Failure(support::ExitStatus::usage, message);
}

/// LLVM's expressions are POSIX's, which lack these classes.
llvm::Regex regex_for(llvm::StringRef text) {
  std::string posix;
  bool is_in_brackets = false;
  for (; !text.empty(); text = text.drop_front()) {
    const std::size_t shorthand = text.front() == '\\' && text.size() > 1
                                      ? llvm::StringRef("dsw").find(text[1])
                                      : llvm::StringRef::npos;
    if (shorthand != llvm::StringRef::npos) {
      const std::string members = std::array{"0-9", "[:space:]", "[:alnum:]_"}.at(shorthand);
      posix += is_in_brackets ? members : "[" + members + "]";
      text = text.drop_front();
    } else if (text.consume_front("\\S")) {
      return regex_for(posix + "[^[:space:]]" + text.str());
    } else if (text.front() == '\\' && text.size() > 1 && !is_in_brackets) {
      posix += text.take_front(2);
      text = text.drop_front();
    } else {
      is_in_brackets = text.front() == '[' || (is_in_brackets && text.front() != ']');
      posix += text.front();
    }
  }
  return llvm::Regex(posix);
}

/// For each line that matches, its first group, or the whole match if there is none.
std::string extract_values(const std::string& regex, const std::string& output) {
  const llvm::Regex wanted = regex_for(regex);
  std::string values;
  for (const llvm::StringRef line : llvm::split(llvm::StringRef(output).rtrim('\n'), '\n'))
    if (llvm::SmallVector<llvm::StringRef> groups;
        !output.empty() && wanted.match(line.rtrim('\r'), &groups))
      values += groups[groups.size() > 1 ? 1 : 0].str() + '\n';
  return values;
}

/// Follows the shell's quoting through `pattern`, and replaces `{input}` and `{output}` by what
/// `word` gives for 0 and 1, within the quote that is open there, or 0.
std::string fill_in(llvm::StringRef pattern,
                    llvm::function_ref<std::string(std::size_t, char)> word) {
  std::string line;
  // The marks that will close what is open. A command inside quotes starts afresh.
  std::string open(1, '\0');
  while (!pattern.empty()) {
    const char quote = open.back() == '\'' || open.back() == '"' ? open.back() : '\0';
    if (const bool is_input = pattern.consume_front("{input}");
        is_input || pattern.consume_front("{output}")) {
      line += word(is_input ? 0 : 1, quote);
      continue;
    }
    const char next = pattern.front();
    std::size_t length = 1;
    if (next == open.back())
      open.pop_back();
    else if (quote != '\'' && next == '\\')
      length = 2;
    else if (quote == 0 ? next == '(' : quote == '"' && next == '(' && line.ends_with('$'))
      open += ')';
    else if (next == '`' ? quote != '\'' : quote == 0 && (next == '\'' || next == '"'))
      open += next;
    line += pattern.take_front(length);
    pattern = pattern.substr(length);
  }
  return line;
}

/// The paths and the arguments are never part of the text that the shell reads.
Command shell_command(const std::string& pattern, const std::array<std::string, 2>& paths,
                      const std::vector<std::string>& arguments) {
  constexpr std::array names{"PCF_INPUT", "PCF_OUTPUT"};
  const std::string line = fill_in(pattern, [&](std::size_t index, char quote) {
    // This is one word both inside and outside double quotes.
    return fmt::format(fmt::runtime(quote == '\'' ? "'\"${0}\"'" : "${{{0}+\"${0}\"}}"),
                       names.at(index));
  });
  Command command{{"sh", "-c", arguments.empty() ? line : line + " \"$@\"", "sh"}};
  for (const auto [name, path] : llvm::zip(names, paths))
    command.environment.push_back(fmt::format("{}={}", name, path));
  command.spelt_out = fill_in(pattern, [&](std::size_t index, char quote) {
    const std::string word = shell_word(paths.at(index));
    return quote == 0 ? word : quote + word + quote;
  });
  for (const std::string& argument : arguments)
    command.spelt_out += " " + shell_word(argument);
  return command.add(arguments);
}

} // namespace

void ForeignOptions::declare(Tool& tool) {
  tool.option({"--compiler", "'COMMAND {input} {output}'", "Test another compiler"}, compiler);
  tool.option(
      {"--run", "'COMMAND {input}'", "Test an interpreter, or a script that compiles and runs"},
      run);
  tool.option({"--extract", "REGEX", "Take the first group of each line that matches as a value"},
              extract);
}

std::optional<Foreign> Foreign::from(const ForeignOptions& options, std::string usual_extract) {
  if (options.compiler.empty() && options.run.empty()) {
    if (!options.extract.empty())
      misuse("--extract needs --run or --compiler");
    return std::nullopt;
  }
  for (const char* placeholder : {"{input}", "{output}"})
    if (!options.compiler.empty() && !llvm::StringRef(options.compiler).contains(placeholder))
      misuse(fmt::format("--compiler lacks {}\nhelp: write it like 'mypcf {{input}} -o {{output}}'",
                         placeholder));
  const char* const subject = options.compiler.empty() ? "{input}" : "{output}";
  if (!options.run.empty() && !llvm::StringRef(options.run).contains(subject))
    misuse(fmt::format("--run lacks {0}\nhelp: write it like 'mypcf --eval {0}'", subject));
  if (std::string problem; !options.extract.empty() && !regex_for(options.extract).isValid(problem))
    misuse("--extract is no regular expression: " + problem);
  return Foreign(options, std::move(usual_extract));
}

std::optional<Command> Foreign::compile(const std::string& input, const std::string& output) const {
  if (options_.compiler.empty())
    return std::nullopt;
  return shell_command(options_.compiler, {input, output}, {});
}

Command Foreign::run(const std::string& input, const std::string& output,
                     const std::vector<std::string>& arguments) const {
  if (options_.run.empty())
    return Command{{output}}.add(arguments);
  return shell_command(options_.run, {input, output}, arguments);
}

std::string Foreign::values(const std::string& output) const {
  if (!options_.extract.empty())
    return extract_values(options_.extract, output);
  const std::string usual = usual_extract_.empty() ? "" : extract_values(usual_extract_, output);
  return usual.empty() ? output : usual;
}

} // namespace pcfc::tools
