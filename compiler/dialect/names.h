// Gives a program's binders names that keep to a dialect's rules.
#pragma once

#include "dialect/dialect.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/StringSet.h>

namespace pcfc::dialect {

/// Binders with equal names keep equal names where the rules allow, so what shadowed still does.
class Names {
public:
  Names(const pcf::Program& program, const Dialect& dialect);

  std::string of(pcf::BinderId binder);
  /// From now on the binder has a new name, which no other binder has.
  void set_apart(pcf::BinderId binder) { own_names_[binder].clear(); }
  /// A name like `stem` that nothing else has.
  std::string fresh(std::string stem);
  /// For a function that does not call itself, where the dialect wants a name.
  std::string anonymous();

private:
  [[nodiscard]] bool is_allowed(llvm::StringRef name) const;
  void set_apart_repeats(llvm::ArrayRef<pcf::BinderId> binders);

  const pcf::Program& program_;
  const NameRules& rules_;
  /// By the name in the program.
  llvm::StringMap<std::string> shared_names_;
  /// For the binders that were set apart. A name is empty until it is first asked for.
  llvm::DenseMap<pcf::BinderId, std::string> own_names_;
  llvm::StringSet<> taken_;
  /// By stem.
  llvm::StringMap<unsigned> last_numbers_;
  std::string anonymous_;
};

} // namespace pcfc::dialect
