// The page holds each type, frame and line of a diff once, and refers to it by number.
#pragma once

#include <llvm/ADT/StringMap.h>
#include <llvm/Support/JSON.h>

namespace pcfc::page {

class StringTable {
public:
  /// The empty string is number 0.
  StringTable() { number_of(""); }

  std::size_t number_of(llvm::StringRef text) {
    const auto [entry, is_new] = numbers_.try_emplace(text, all_.size());
    if (is_new)
      all_.emplace_back(text.str());
    return entry->second;
  }

  [[nodiscard]] const llvm::json::Array& all() const { return all_; }

private:
  llvm::StringMap<std::size_t> numbers_;
  llvm::json::Array all_;
};

} // namespace pcfc::page
