// What the stages share while they work on one file.
#pragma once

#include "frontend/options.h"
#include "support/diagnostic.h"
#include "support/pass_timer.h"
#include "support/source.h"

#include <cstddef>
#include <map>
#include <string>

namespace pcfc::frontend {

struct Compilation {
  support::SourceFile source;
  Options options = {};
  support::Diagnostics diagnostics = {};
  support::PassTimer timer = {};
  /// How often each of the optimiser's rules fired.
  std::map<std::string, std::size_t, std::less<>> rules = {};

  support::PassManager passes() { return {options.passes, timer}; }

  [[nodiscard]] Language language() const {
    return options.language.value_or(language_of(source.name()).value_or(Language::pcf));
  }
};

} // namespace pcfc::frontend
