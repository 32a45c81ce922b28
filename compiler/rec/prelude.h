// REC's integer arithmetic, as PCF definitions on the codes of integers.
#pragma once

#include "pcf/syntax.h"
#include "support/diagnostic.h"

#include <string_view>
#include <vector>

namespace pcfc::rec {

class Prelude {
public:
  /// Makes `program` hold the prelude's terms, and no items.
  Prelude(pcf::Program& program, support::Diagnostics& diagnostics);

  /// A use of one of the definitions in prelude.cpp.
  pcf::TermId use(std::string_view name, support::Span span);
  /// The definitions that have been used, and those that they use, in order.
  [[nodiscard]] std::vector<pcf::Item> used_items() const;

private:
  struct Definition {
    pcf::Item item;
    pcf::BinderId name;
    pcf::TermId value;
    bool is_used = false;
  };
  void mark_uses(pcf::TermId term);

  pcf::Program& program_;
  std::vector<Definition> definitions_;
};

} // namespace pcfc::rec
