// The optimiser: L_rec to L_rec.
#pragma once

#include "lrec/program.h"
#include "support/diagnostic.h"
#include "support/pass_timer.h"

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::optimize {

struct Options {
  /// Names from pass_names().
  std::set<std::string, std::less<>> disabled;
  bool verify_each = false;
};

struct Report {
  support::Diagnostics remarks;
  /// How often each rule fired. Every rule has an entry, even if it never did.
  std::map<std::string, std::size_t, std::less<>> rules;
};

std::vector<std::string_view> pass_names();

lrec::Program optimize(lrec::Program program, const Options& options, Report& report,
                       support::PassTimer& timer);

} // namespace pcfc::optimize
