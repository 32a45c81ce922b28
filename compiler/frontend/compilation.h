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
  /// What the optimiser did, and where thunks remain. Shown only if the options ask for it.
  support::Diagnostics remarks = {};
  support::PassTimer timer = {};
  /// How often each of the optimiser's rules fired.
  std::map<std::string, std::size_t, std::less<>> rules = {};

  /// Runs passes as the options ask. `observer` joins the observers that the options have.
  support::PassManager passes(const support::PassObserver& observer = nullptr) {
    support::PassOptions all = options.passes;
    if (observer)
      all.observers.push_back(observer);
    return {std::move(all), timer};
  }

  [[nodiscard]] Language language() const {
    return options.language.value_or(language_of(source.name()).value_or(Language::pcf));
  }
};

} // namespace pcfc::frontend
