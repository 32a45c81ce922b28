#include "frontend/options.h"

#include "support/source.h"

#include <llvm/Support/Path.h>

#include <algorithm>

namespace pcfc::frontend {

std::string_view name_of(Language language) {
  return language_names.at(static_cast<std::size_t>(language));
}

std::string_view name_of(Stage stage) {
  return stage_names.at(static_cast<std::size_t>(stage));
}

std::string_view name_of(Engine engine) {
  return engine_names.at(static_cast<std::size_t>(engine));
}

std::string_view name_of(support::Strategy strategy) {
  return strategy_names.at(static_cast<std::size_t>(strategy));
}

std::optional<Language> language_of(std::string_view path) {
  if (support::names_json(path))
    return Language::lrec;
  const std::string extension = llvm::sys::path::extension(path).substr(1).lower();
  const auto name = std::ranges::find(language_names, extension);
  if (name == language_names.end())
    return std::nullopt;
  return static_cast<Language>(name - language_names.begin());
}

} // namespace pcfc::frontend
