// The words of L_rec's JSON form, which docs/lrec.md describes.
#pragma once

#include "lrec/term.h"

#include <array>
#include <string_view>

namespace pcfc::lrec {

/// Goes up when a reader of the earlier format could misread the new one.
constexpr int json_version = 1;

/// Indexed as Node is.
constexpr auto node_kinds = std::to_array<std::string_view>(
    {"variable", "numeral", "S", "lambda", "apply", "pair", "let-pair", "rec", "reference",
     "constant", "copy", "erase", "let", "ifz"});
static_assert(node_kinds.size() == std::variant_size_v<Node>);

/// Indexed by TypeKind.
constexpr auto type_kinds =
    std::to_array<std::string_view>({"N", "Bool", "Int", "Unit", "arrow", "tensor"});

} // namespace pcfc::lrec
