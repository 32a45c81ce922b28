#include "frontend/load_dialect.h"

#include "dialect/dialect.h"
#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <ostream>

namespace pcfc::frontend {

std::shared_ptr<const dialect::Dialect>
load_dialect(const std::string& word,
             llvm::function_ref<support::SourceFile(const std::string& path)> load_file,
             std::ostream& errors, Style style) {
  const std::optional<support::SourceFile> file =
      is_dialect_file(word) ? load_file(word) : dialect::builtin_file(word);
  if (!file)
    throw support::Failure(support::ExitStatus::usage,
                           fmt::format("unknown value '{}' for --dialect\nthe choices are {}", word,
                                       dialect_choices()));
  support::Diagnostics diagnostics;
  try {
    return std::make_shared<dialect::Dialect>(dialect::read(*file, diagnostics));
  } catch (const support::Rejected&) {
    std::vector<support::Diagnostic> mistakes = diagnostics.all();
    std::ranges::stable_sort(mistakes, {}, [](const auto& it) { return it.span.begin; });
    for (const support::Diagnostic& mistake : mistakes)
      errors << render(mistake, *file, style);
    throw;
  }
}

std::string dialect_choices() {
  return llvm::join(dialect::builtin_names(), ", ") + ", or FILE.toml";
}

} // namespace pcfc::frontend
