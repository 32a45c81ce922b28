// The optimiser: one pass on L_rec, and then the passes on the plain form.
#pragma once

#include "lrec/program.h"
#include "plain/program.h"
#include "support/diagnostic.h"
#include "support/pass_manager.h"

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::optimize {

/// What the optimiser says of its work.
struct Report {
  support::Diagnostics remarks;
  /// How often each rule fired. Every rule has an entry, even if it never did.
  std::map<std::string, std::size_t, std::less<>> rules;
};

/// Counts each fold in `report.rules`, as "fold-succ", "fold-Y" and so on.
lrec::Program fold_encodings(lrec::Program program, Report& report);

/// The passes on the plain form. Any of them may be turned off.
std::vector<std::string_view> pass_names();

void optimize(plain::Program& program, support::PassManager& passes, Report& report);

} // namespace pcfc::optimize
