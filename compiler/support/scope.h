// The symbol table of every front end: what each name means at one point of a program.
#pragma once

#include "support/spelling.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringMap.h>

#include <string_view>
#include <vector>

namespace pcfc::support {

/// A stack of bindings, in which a later one hides an earlier one of the same name.
template <typename Meaning>
class Scope {
public:
  void bind(std::string_view name, Meaning meaning) {
    const auto entry = meanings_.try_emplace(name).first;
    entry->second.push_back(std::move(meaning));
    names_.emplace_back(entry->first());
  }

  [[nodiscard]] std::size_t size() const { return names_.size(); }
  /// Removes the latest bindings, until `size` are left.
  void shrink(std::size_t size) {
    for (; names_.size() > size; names_.pop_back())
      meanings_[names_.back()].pop_back();
  }

  /// The hidden ones too, with the innermost last.
  [[nodiscard]] llvm::ArrayRef<Meaning> meanings(std::string_view name) const {
    const auto entry = meanings_.find(name);
    return entry == meanings_.end() ? llvm::ArrayRef<Meaning>() : entry->second;
  }
  /// Null if the name is unbound.
  [[nodiscard]] const Meaning* find(std::string_view name) const {
    const llvm::ArrayRef<Meaning> all = meanings(name);
    return all.empty() ? nullptr : &all.back();
  }

  /// Outermost first.
  [[nodiscard]] llvm::ArrayRef<std::string_view> names() const { return names_; }
  /// A search for what `misspelt` was meant to be, which has seen the names in scope.
  [[nodiscard]] NearestName nearest(std::string_view misspelt) const {
    NearestName search(misspelt);
    for (const std::string_view name : names_)
      search.consider(name);
    return search;
  }

  /// A copy of `name` that lasts as long as the scope.
  std::string_view intern(std::string_view name) {
    return meanings_.try_emplace(name).first->first();
  }

private:
  llvm::StringMap<llvm::SmallVector<Meaning, 1>> meanings_;
  std::vector<std::string_view> names_;
};

} // namespace pcfc::support
