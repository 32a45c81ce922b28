#include "dialect/builtin_files.h"
#include "dialect/dialect.h"

namespace pcfc::dialect {

std::vector<std::string> builtin_names() {
  std::vector<std::string> names;
  for (const BuiltinFile& file : builtin_files)
    names.emplace_back(file.name);
  return names;
}

std::optional<support::SourceFile> builtin_file(std::string_view name) {
  for (const BuiltinFile& file : builtin_files)
    if (file.name == name)
      return support::SourceFile(std::string(name) + ".toml", std::string(file.text));
  return std::nullopt;
}

} // namespace pcfc::dialect
