#include "support/recovery.h"

#include <algorithm>
#include <map>

namespace pcfc::support {

void reject_if_flooded(const Diagnostics& diagnostics) {
  constexpr std::ptrdiff_t most_errors = 100;
  if (std::ranges::count(diagnostics.all(), Severity::error, &Diagnostic::severity) >= most_errors)
    throw Rejected();
}

void report_in_order(Diagnostics& diagnostics, llvm::function_ref<void(Diagnostics&)> stages) {
  Diagnostics found;
  bool rejected = false;
  try {
    stages(found);
  } catch (const Rejected&) {
    rejected = true;
  }
  std::multimap<std::uint32_t, const Diagnostic*> by_offset;
  for (const Diagnostic& message : found.all())
    by_offset.emplace(message.span.begin, &message);
  for (const auto& [offset, message] : by_offset)
    diagnostics.error({}, {}) = *message;
  if (rejected || found.has_errors())
    throw Rejected();
}

} // namespace pcfc::support
