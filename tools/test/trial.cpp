#include "test/trial.h"

#include "support/utf8.h"
#include "test/diff.h"

#include <fmt/format.h>
#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

#include <utility>

namespace pcfc::tools {
namespace {

using llvm::StringRef;

constexpr std::size_t most_error_lines = 12;
constexpr std::size_t widest_error_line = 300;

} // namespace

std::vector<std::string> trimmed_lines(std::string_view text) {
  std::vector<std::string> lines = lines_of(text);
  for (std::string& line : lines)
    line = StringRef(line).trim().str();
  return lines;
}

void Trial::keep_values(const Foreign& foreign) {
  outcome_.output = foreign.values(outcome_.output);
  if (outcome_.succeeded())
    outcome_.output = StringRef(outcome_.output).rtrim().str();
}

Trial::Trial(std::string title, const Command& command, const Limits& limits,
             const std::string& setup)
    : title_(std::move(title)), recipe_((setup.empty() ? "" : setup + " && ") + command.show()),
      outcome_(run_command(command, limits)) {}

std::optional<std::uint64_t> Trial::figure(std::string_view name) const {
  std::optional<std::uint64_t> last;
  for (StringRef line : llvm::split(outcome_.errors, '\n')) {
    std::uint64_t value = 0;
    if (line.consume_front(name) && line.consume_front(": ") && llvm::to_integer(line, value, 10))
      last = value;
  }
  return last;
}

std::optional<std::uint64_t> Trial::error_line() const {
  const llvm::Regex location(":([0-9]+):[0-9]+: error: ");
  llvm::SmallVector<StringRef> groups;
  std::uint64_t line = 0;
  if (location.match(outcome_.errors, &groups) && llvm::to_integer(groups[1], line, 10))
    return line;
  return std::nullopt;
}

bool Trial::mentions(std::string_view word) const {
  // Neither the file's name nor a quoted source line counts.
  const llvm::Regex message("^(.*: | *(= )?)(error|note|help): (.*)$");
  const llvm::Regex quotation("^ *[0-9]* \\| ");
  return llvm::any_of(llvm::split(outcome_.errors, '\n'), [&](StringRef line) {
    llvm::SmallVector<StringRef> groups;
    return !quotation.match(line) && message.match(line, &groups) && groups.back().contains(word);
  });
}

void Trial::demand_success() const {
  if (!outcome_.succeeded())
    fail(outcome_.describe());
}

void Trial::demand(const Run& run) const {
  const std::vector<std::string> printed = trimmed_lines(outcome_.output);
  const std::string details = printed == run.expected ? "" : diff(run.expected, printed);
  if (run.diverges && !outcome_.exhausted())
    fail(outcome_.describe() + ", but should diverge", details);
  if (!run.diverges && !outcome_.succeeded())
    fail(outcome_.describe(), details);
  if (!details.empty())
    fail("wrong output", details);
}

void Trial::demand_start_of(const Run& run) const {
  const StringRef output = outcome_.output;
  const std::vector<std::string> printed = trimmed_lines(output.substr(0, output.rfind('\n') + 1));
  if (llvm::ArrayRef(run.expected).take_front(printed.size()) != llvm::ArrayRef(printed))
    fail("wrong output", diff(run.expected, printed));
}

void Trial::demand_figure(std::string_view name, std::uint64_t wanted) const {
  const std::optional<std::uint64_t> found = figure(name);
  if (!found)
    fail(fmt::format("reported no `{}:`", name));
  if (*found != wanted)
    fail(fmt::format("reported `{0}: {1}`, not `{0}: {2}`", name, *found, wanted));
}

void Trial::demand_error(const ExpectedError& error) const {
  if (!outcome_.exited_with(1))
    fail(outcome_.describe() + ", but should be rejected with status 1");
  if (error_line() != error.line)
    fail(fmt::format("the first error is not on line {}", error.line));
  if (!mentions(error.word))
    fail(fmt::format("no message holds '{}'", error.word));
}

void Trial::fail(const std::string& problem, const std::string& details) const {
  std::string message = fmt::format("{}: {}\n{}", title_, problem, details);
  const std::vector<std::string> errors = lines_of(outcome_.errors);
  for (const std::string& line : llvm::ArrayRef(errors).take_front(most_error_lines))
    message += fmt::format("stderr: {}\n", support::elide(line, widest_error_line));
  throw TestFailure(message + "repeat: " + recipe_);
}

} // namespace pcfc::tools
