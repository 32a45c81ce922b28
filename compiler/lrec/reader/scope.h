// The names that are visible at a point of an L_rec file.
#pragma once

#include "lrec/term.h"
#include "support/diagnostic.h"
#include "support/scanner.h"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringMap.h>

#include <cstddef>
#include <string_view>
#include <vector>

namespace pcfc::lrec::reader {

class Scope {
public:
  /// Starts with the predefined names.
  Scope();

  /// `meaning` is a Use, a Reference or a Constant.
  void bind(std::string_view name, Node meaning);
  /// Null if the name is unbound.
  [[nodiscard]] const Node* find(std::string_view name) const;

  [[nodiscard]] std::size_t size() const { return order_.size(); }
  /// Removes the latest names, until `size` are left.
  void shrink(std::size_t size);

  /// Reports an unbound name in the definition of `defining`, with what may have been meant.
  void report_unbound(const support::Token& name, std::string_view defining,
                      support::Diagnostics& diagnostics) const;

private:
  using Meanings = llvm::SmallVector<Node, 1>;
  llvm::StringMap<Meanings> names_;
  std::vector<Meanings*> order_;
};

} // namespace pcfc::lrec::reader
