// What the optimiser says of its work.
#pragma once

#include "support/diagnostic.h"

#include <cstddef>
#include <map>
#include <string>

namespace pcfc::optimize {

struct Report {
  support::Diagnostics remarks;
  /// How often each rule fired. Every rule has an entry, even if it never did.
  std::map<std::string, std::size_t, std::less<>> rules;
};

} // namespace pcfc::optimize
