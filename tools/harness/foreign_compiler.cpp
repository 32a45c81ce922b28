#include "harness/foreign_compiler.h"

#include "support/failure.h"

#include <fmt/core.h>
#include <llvm/ADT/StringRef.h>

#include <utility>

namespace pcfc::tools {
namespace {

/// A word for the shell, at a place where `quote` is open, or none if it is 0.
std::string word_within(char quote, const std::string& word) {
  return quote == 0 ? shell_word(word) : quote + shell_word(word) + quote;
}

} // namespace

ForeignCompiler::ForeignCompiler(std::string pattern) : pattern_(std::move(pattern)) {
  for (const char* placeholder : {"{input}", "{output}"})
    if (!llvm::StringRef(pattern_).contains(placeholder))
      throw support::Failure(support::ExitStatus::usage,
                             fmt::format("--compiler lacks {}\n"
                                         "help: write it like 'mypcf {{input}} -o {{output}}'",
                                         placeholder));
}

Command ForeignCompiler::command(const std::string& input, const std::string& output) const {
  std::string line;
  char quote = 0;
  for (llvm::StringRef rest = pattern_; !rest.empty();) {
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
  return {{"sh", "-c", line}};
}

} // namespace pcfc::tools
