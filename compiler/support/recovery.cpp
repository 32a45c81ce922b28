#include "support/recovery.h"

#include "support/failure.h"

#include <map>

namespace pcfc::support {

bool is_flooded(const Diagnostics& diagnostics) {
  return diagnostics.error_count() >= diagnostics.most_errors;
}

void reject_if_flooded(const Diagnostics& diagnostics) {
  if (is_flooded(diagnostics))
    throw Rejected();
}

void report_in_order(Diagnostics& diagnostics, llvm::function_ref<void(Diagnostics&)> stages) {
  Diagnostics found;
  try {
    stages(found);
  } catch (const Rejected&) {
    ensure(found.has_errors(), "a rejection has a reason");
  }
  std::multimap<std::uint32_t, const Diagnostic*> by_offset;
  for (const Diagnostic& message : found.all())
    by_offset.emplace(message.span.begin, &message);
  for (const auto& [offset, message] : by_offset)
    diagnostics.error({}, {}) = *message;
}

} // namespace pcfc::support
