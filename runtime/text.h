// Values as text: results and command-line arguments.
#pragma once

#include "runtime/layout.h"

#include <cstdint>
#include <optional>

namespace pcfc::runtime {

/// Consumes a value, evaluates all of it, and only then writes its line.
void print_result(Value value, std::uint32_t type);

std::optional<Value> parse_argument(const char* word, TypeKind kind);

} // namespace pcfc::runtime
