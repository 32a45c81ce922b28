#include "test/junit.h"

#include "support/utf8.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

#include <algorithm>

namespace pcfc::tools {
namespace {

/// A program may print anything, but XML holds no invalid UTF-8, no control characters, and neither
/// U+FFFE nor U+FFFF.
std::string escaped(llvm::StringRef raw) {
  std::string text = support::valid_utf8(raw);
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t'; }, '?');
  for (const char* const excluded : {"\uFFFE", "\uFFFF"})
    text = llvm::join(llvm::split(text, excluded), "?");
  std::string xml;
  llvm::raw_string_ostream stream(xml);
  llvm::printHTMLEscaped(text, stream);
  return xml;
}

std::string test_case(const TestResult& result) {
  const std::string start = fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")",
                                        escaped(llvm::sys::path::parent_path(result.path)),
                                        escaped(result.path), result.seconds);
  if (result.status == Status::passed && result.message.empty())
    return start + "/>\n";
  if (result.status == Status::passed)
    return fmt::format("{}>\n      <system-out>skipped {}</system-out>\n    </testcase>\n", start,
                       escaped(result.message));
  return fmt::format("{0}>\n      <{1} message=\"{2}\">{3}</{1}>\n    </testcase>\n", start,
                     result.status == Status::failed ? "failure" : "skipped",
                     escaped(llvm::StringRef(result.message).split('\n').first),
                     escaped(result.message));
}

} // namespace

std::string junit_report(std::span<const TestResult> results) {
  std::string cases;
  for (const TestResult& result : results)
    cases += test_case(result);
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="pcf-test" tests="{}" failures="{}" skipped="{}">
{}  </testsuite>
</testsuites>
)",
                     results.size(),
                     std::ranges::count(results, Status::failed, &TestResult::status),
                     std::ranges::count(results, Status::skipped, &TestResult::status), cases);
}

} // namespace pcfc::tools
