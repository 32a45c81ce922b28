#include "driver/cli/console.h"

#include "support/spelling.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

#include <sys/ioctl.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <iostream>
#include <new>
#include <utility>

namespace pcfc::driver {

using support::ExitStatus;
using support::Severity;

void Console::report(std::vector<support::Diagnostic> messages,
                     const support::SourceFile& source) const {
  std::ranges::stable_sort(messages, {}, [](const auto& message) { return message.span.begin; });
  const std::size_t most = style_ == frontend::Style::json ? 1000 : 20;
  std::size_t errors = 0;
  std::size_t warnings = 0;
  for (const support::Diagnostic& message : messages) {
    std::size_t& count = message.severity == Severity::error ? errors : warnings;
    if (message.severity == Severity::remark || ++count <= most)
      std::cerr << render(message, source, style_);
  }
  if (errors > most)
    report_error(support::counted(errors - most, "more error") + " not shown");
}

void Console::flush(frontend::Compilation& compilation) const {
  report(std::exchange(compilation.diagnostics, {}).all(), compilation.source);
  if (compilation.options.remarks)
    report(std::exchange(compilation.remarks, {}).all(), compilation.source);
}

void Console::report_error(std::string_view message) const {
  std::cerr << render_error(message, style_);
}

int Console::attempt(llvm::function_ref<int()> work) const {
  const auto fail = [this](ExitStatus status, const std::string& message) {
    report_error(status != ExitStatus::bug ? message
                                           : "internal error: " + message +
                                                 "\nthis is a bug in pcfc, not in your program");
    return static_cast<int>(status);
  };
  try {
    return work();
  } catch (const support::Rejected&) {
    return static_cast<int>(ExitStatus::rejected);
  } catch (const support::Failure& failure) {
    return fail(failure.status(), failure.what());
  } catch (const std::bad_alloc&) {
    return fail(ExitStatus::exhausted, "out of memory");
  } catch (const std::ios_base::failure&) {
    return fail(ExitStatus::rejected,
                fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  } catch (const std::exception& error) {
    return fail(ExitStatus::bug, error.what());
  }
}

void print_times(const support::PassTimer& timer) {
  double total = 0;
  for (const support::PassTimer::Entry& entry : timer.entries())
    total += entry.time.count();
  const auto print_row = [&](std::string_view name, double seconds) {
    std::cerr << fmt::format("{:10.2f} ms {:5.1f}%  {}\n", 1000 * seconds, 100 * seconds / total,
                             name);
  };
  for (const support::PassTimer::Entry& entry : timer.entries())
    print_row(entry.pass, entry.time.count());
  print_row("total", total);
}

unsigned terminal_width(int stream) {
  // As wide as a terminal can say that it is.
  std::uint16_t columns = 0;
  if (!llvm::StringRef(system::environment("COLUMNS")).getAsInteger(10, columns) && columns > 0)
    return columns;
  winsize size{};
  return ioctl(stream, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 100U;
}

} // namespace pcfc::driver
