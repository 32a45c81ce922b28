// What a batch of samples has exercised.
#pragma once

#include "fuzz/report.h"
#include "fuzz/way.h"

#include <cstddef>
#include <string>
#include <vector>

namespace pcfc::tools {

class Summary {
public:
  void add(const Sample& sample, const std::vector<Way>& ways, const Report& report);

  /// For a program in a dialect.
  void add(const Tally& constructs, bool disagrees);

  /// For a variant of a generated program that has been added, and has agreed.
  void add_variant(bool disagrees);

  [[nodiscard]] std::size_t programs() const { return programs_; }
  [[nodiscard]] std::size_t disagreements() const { return disagreements_; }
  /// Such as "200 programs, 0 disagreements".
  [[nodiscard]] std::string totals() const;
  [[nodiscard]] std::string coverage() const;

private:
  std::size_t programs_ = 0;
  std::size_t variants_ = 0;
  std::size_t disagreements_ = 0;
  Tally sample_kinds_;
  Tally ways_;
  Tally endings_;
  Tally constructs_;
  Tally rules_;
};

} // namespace pcfc::tools
