#include "dialect/dialect.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::dialect {

std::span<const Dialect> dialects() {
  static const std::array all{fd4(), miniml(), dowek_levy(), ocaml(), haskell()};
  return all;
}

std::vector<std::string> dialect_names() {
  std::vector<std::string> names;
  for (const Dialect& dialect : dialects())
    names.emplace_back(dialect.name);
  return names;
}

const Dialect* find_dialect(std::string_view name) {
  const auto found = llvm::find_if(dialects(), [&](const Dialect& it) { return it.name == name; });
  return found != dialects().end() ? &*found : nullptr;
}

} // namespace pcfc::dialect
