// What `--dialect` means, in pcfc and in the tools.
#pragma once

#include "frontend/render.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <iosfwd>
#include <memory>
#include <string>

namespace pcfc::dialect {
struct Dialect;
} // namespace pcfc::dialect

namespace pcfc::frontend {

inline bool is_dialect_file(const std::string& word) {
  return word.find_first_of("./") != std::string::npos;
}

/// `word` is a built-in dialect's name, or a path with a dot or a slash, which `load_file` reads.
/// Throws a usage Failure if it is neither. Writes a file's mistakes to `errors`, and then throws
/// Rejected.
std::shared_ptr<const dialect::Dialect>
load_dialect(const std::string& word,
             llvm::function_ref<support::SourceFile(const std::string& path)> load_file,
             std::ostream& errors, Style style = Style::plain);

/// What `word` may be, for a message.
std::string dialect_choices();

} // namespace pcfc::frontend
