#include "support/pass_manager.h"

#include <iostream>

namespace pcfc::support {

void PassManager::dump(llvm::ArrayRef<std::string_view> passes,
                       llvm::function_ref<std::string()> text) const {
  std::string names;
  for (const std::string_view pass : passes)
    if (options_.printed.contains(pass) && is_on(pass))
      names.append(names.empty() ? "" : " and ").append(pass);
  if (names.empty())
    return;
  if (options_.reader)
    options_.reader(names, text);
  else
    std::cerr << "-- after " + names + '\n' + text() + '\n';
}

} // namespace pcfc::support
