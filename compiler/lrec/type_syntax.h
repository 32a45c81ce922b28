// How types are written, for finished types and for those that inference is still solving.
#pragma once

#include "lrec/type.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace pcfc::lrec {

/// Gives a type to `write` word by word, for as long as that returns true.
/// `table[id]` has a `kind`, a `left` and a `right`, and `name(id)` names a type with no parts.
template <typename Table, typename Id, typename Name>
bool write_type(Table& table, Id id, const Name& name,
                llvm::function_ref<bool(std::string_view)> write) {
  const auto type = table[id];
  if (!type.left.valid())
    return write(name(id));
  const auto part = [&](Id inner, bool tensor_needs_brackets, bool arrow_needs_brackets) {
    const TypeKind kind = table[inner].kind;
    if ((kind == TypeKind::tensor && tensor_needs_brackets) ||
        (kind == TypeKind::arrow && arrow_needs_brackets))
      return write("(") && write_type(table, inner, name, write) && write(")");
    return write_type(table, inner, name, write);
  };
  if (type.kind == TypeKind::arrow)
    return part(type.left, false, true) && write(" -o ") && part(type.right, false, false);
  return part(type.left, true, true) && write(" * ") && part(type.right, false, true);
}

/// A type on one line, cut short after about `length` bytes.
template <typename Table, typename Id, typename Name>
std::string type_to_string(Table& table, Id id, const Name& name, std::size_t length) {
  std::string text;
  const bool is_whole = write_type(table, id, name, [&](std::string_view word) {
    if (text.size() >= length)
      return false;
    text += word;
    return true;
  });
  return is_whole ? text : text + "…";
}

} // namespace pcfc::lrec
