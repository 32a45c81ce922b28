// The values that a command line can give to a program.
#pragma once

#include "support/natural.h"

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::support {

/// How a natural number is written. `true` is 0 and `false` is 1.
/// The integer n is 2n, and the integer -n is 2n - 1.
enum class Scalar : std::uint8_t { natural, boolean, integer };

Natural encode_integer(const Integer& value);
Integer decode_integer(const Natural& code);

/// Reads one word for each parameter. Throws a usage Failure that shows `type` if they do not fit.
std::vector<Natural> parse_arguments(std::span<const Scalar> parameters,
                                     std::span<const std::string> words, std::string_view type);

std::string format_scalar(Scalar scalar, const Natural& value);

} // namespace pcfc::support
