#include "support/pass_manager.h"

#include <iostream>

namespace pcfc::support {

void PassManager::dump(llvm::ArrayRef<std::string_view> passes,
                       llvm::function_ref<std::string()> text) const {
  std::string heading;
  for (const std::string_view pass : passes)
    if (options_.printed.contains(pass) && is_on(pass))
      heading.append(heading.empty() ? "-- after " : " and ").append(pass);
  if (!heading.empty())
    std::cerr << heading + '\n' + text() + '\n';
}

} // namespace pcfc::support
