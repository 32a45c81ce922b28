// New names for binders that would capture.
#pragma once

#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/StringSet.h>

#include <string>
#include <string_view>

namespace pcfc::support {

class FreshNames {
public:
  void reserve(std::string_view name) { taken_.insert(name); }

  /// The first of x', x'', x'3, x'4, … that has been neither reserved nor given out.
  std::string vary(std::string_view stem) {
    while (true) {
      const unsigned count = ++variants_[stem];
      std::string name =
          std::string(stem) + (count <= 2 ? std::string(count, '\'') : "'" + std::to_string(count));
      if (taken_.insert(name).second)
        return name;
    }
  }

private:
  llvm::StringSet<> taken_;
  llvm::StringMap<unsigned> variants_;
};

} // namespace pcfc::support
