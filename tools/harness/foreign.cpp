#include "harness/foreign.h"

#include "support/failure.h"

#include <fmt/core.h>
#include <llvm/ADT/StringRef.h>

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>
#include <utility>

namespace pcfc::tools {
namespace {

/// A word for the shell, at a place where `quote` is open, or none if it is 0.
std::string word_within(char quote, const std::string& word) {
  return quote == 0 ? shell_word(word) : quote + shell_word(word) + quote;
}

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

std::string shell_line(llvm::StringRef pattern, const std::string& input,
                       const std::string& output) {
  std::string line;
  char quote = 0;
  for (llvm::StringRef rest = pattern; !rest.empty();) {
    if (rest.consume_front("{input}")) {
      line += word_within(quote, input);
    } else if (rest.consume_front("{output}")) {
      line += word_within(quote, output);
    } else {
      const char next = rest.front();
      if (next == quote)
        quote = 0;
      else if (quote == 0 && (next == '\'' || next == '"'))
        quote = next;
      const std::size_t length = next == '\\' && quote != '\'' ? 2 : 1;
      line += rest.take_front(length);
      rest = rest.substr(length);
    }
  }
  return line;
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

std::optional<Foreign> Foreign::from(const ForeignOptions& options) {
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
  return Foreign(options);
}

std::optional<Command> Foreign::compile(const std::string& input, const std::string& output) const {
  if (options_.compiler.empty())
    return std::nullopt;
  return Command{{"sh", "-c", shell_line(options_.compiler, input, output)}};
}

Command Foreign::run(const std::string& input, const std::string& output,
                     const std::vector<std::string>& arguments) const {
  if (options_.run.empty())
    return Command{{output}}.add(arguments);
  std::string line = shell_line(options_.run, input, output);
  for (const std::string& argument : arguments)
    line += " " + shell_word(argument);
  return {{"sh", "-c", line}};
}

std::string Foreign::values(const std::string& output) const {
  return extracts() ? extract_values(options_.extract, output) : output;
}

std::string extract_values(const std::string& regex, const std::string& output) {
  const llvm::Regex wanted = regex_for(regex);
  std::string values;
  for (const llvm::StringRef line : llvm::split(llvm::StringRef(output).rtrim('\n'), '\n'))
    if (llvm::SmallVector<llvm::StringRef> groups;
        !output.empty() && wanted.match(line.rtrim('\r'), &groups))
      values += groups[groups.size() > 1 ? 1 : 0].str() + '\n';
  return values;
}

} // namespace pcfc::tools
