#include "page/expansion.h"

#include "semantics/load.h"
#include "support/failure.h"
#include "support/spelling.h"

#include <fmt/format.h>

#include <utility>

namespace pcfc::page {

Expansion expansion_of(lrec::Program linear) {
  // A copy or an erasure at a large type takes an encoding for each part of the type.
  constexpr std::size_t most_encodings = 50'000;
  std::size_t encodings = 0;
  const auto keep_none = [&](lrec::Builtin, const lrec::Types&, lrec::TypeId) {
    if (++encodings > most_encodings)
      throw support::Failure(
          support::ExitStatus::rejected,
          fmt::format("the pure L_rec is beyond the page's limit of {} uses of encodings",
                      support::with_commas(most_encodings)));
    return false;
  };
  Expansion result;
  result.pure = semantics::expand_for_engine(
      std::move(linear), keep_none,
      [&](lrec::TermId written, lrec::TermId pure) { result.of_written[written] = pure; });
  return result;
}

} // namespace pcfc::page
