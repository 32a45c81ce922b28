// The definitions that generated PCF programs draw on: combinators, iterators and encoded data.
#pragma once

#include "generate/binding.h"
#include "generate/chooser.h"

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::tools {

/// The start of a program. It holds only what has been asked for.
class Prelude {
public:
  /// A `total` prelude has no general recursion.
  Prelude(Chooser& chooser, bool total);

  [[nodiscard]] const std::vector<Binding>& combinators() const { return combinators_; }
  /// Defines a combinator, unless that has been done.
  void require(std::string_view name);
  void define(const std::string& definition) { text_ += definition + "\n"; }
  [[nodiscard]] const std::string& text() const { return text_; }

private:
  Chooser& chooser_;
  bool total_;
  std::vector<Binding> combinators_;
  std::set<std::string_view> defined_;
  std::string text_;
};

/// Adds one such function to the prelude, after those that it calls, and says how to call it.
/// Every argument that may be counted down is a count, so the reference can keep up with a solver.
Binding define_recurrence(Chooser& chooser, Prelude& prelude, bool total);

} // namespace pcfc::tools
