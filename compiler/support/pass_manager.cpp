#include "support/pass_manager.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringExtras.h>

#include <iostream>

namespace pcfc::support {

PassObserver print_after(PassNames chosen) {
  return [chosen = std::move(chosen)](llvm::ArrayRef<std::string_view> passes,
                                      llvm::function_ref<std::string()> print) {
    llvm::SmallVector<llvm::StringRef> names(passes.begin(), passes.end());
    llvm::erase_if(names, [&](std::string_view name) { return !chosen.contains(name); });
    if (!names.empty())
      std::cerr << "-- after " + llvm::join(names, " and ") + '\n' + print() + '\n';
  };
}

void PassManager::notify(llvm::ArrayRef<std::string_view> passes,
                         llvm::function_ref<std::string()> print) const {
  llvm::SmallVector<std::string_view> names(passes);
  llvm::erase_if(names, [&](std::string_view name) { return name.empty() || !is_on(name); });
  if (!names.empty())
    for (const PassObserver& observer : options_.observers)
      observer(names, print);
}

} // namespace pcfc::support
