#include "support/scalar.h"

#include "support/failure.h"

#include <fmt/format.h>

#include <optional>

namespace pcfc::support {
namespace {

std::optional<Natural> parse_natural(std::string_view word) {
  if (word.empty() || word.find_first_not_of("0123456789") != std::string_view::npos)
    return std::nullopt;
  return Natural(std::string(word), 10);
}

std::optional<Natural> parse_boolean(std::string_view word) {
  if (word != "true" && word != "false")
    return std::nullopt;
  return Natural(word == "true" ? 0 : 1);
}

std::optional<Natural> parse_integer(std::string_view word) {
  const bool negative = word.starts_with('-');
  const std::optional<Natural> magnitude = parse_natural(word.substr(negative ? 1 : 0));
  if (!magnitude)
    return std::nullopt;
  return encode_integer(negative ? Integer(-*magnitude) : *magnitude);
}

struct Notation {
  std::optional<Natural> (*parse)(std::string_view);
  std::string_view description;
};

Notation notation(Scalar scalar) {
  switch (scalar) {
  case Scalar::natural: return {parse_natural, "a natural number"};
  case Scalar::boolean: return {parse_boolean, "true or false"};
  case Scalar::integer: return {parse_integer, "an integer"};
  }
  bug("unknown kind of scalar");
}

} // namespace

Natural encode_integer(const Integer& value) {
  return value < 0 ? Natural((-2 * value) - 1) : Natural(2 * value);
}

Integer decode_integer(const Natural& code) {
  return code % 2 == 0 ? Integer(code / 2) : Integer(-(code + 1) / 2);
}

std::vector<Natural> parse_arguments(std::span<const Scalar> parameters,
                                     std::span<const std::string> words, std::string_view type) {
  const auto misuse = [&](std::string_view problem) {
    return Failure(ExitStatus::usage,
                   fmt::format("{}\nusage: the last result has type {}", problem, type));
  };
  if (words.size() != parameters.size())
    throw misuse(fmt::format("the program takes {} argument{}, but was given {}", parameters.size(),
                             parameters.size() == 1 ? "" : "s", words.size()));
  std::vector<Natural> values;
  for (std::size_t index = 0; index < words.size(); ++index) {
    const auto [parse, description] = notation(parameters[index]);
    std::optional<Natural> value = parse(words[index]);
    if (!value)
      throw misuse(
          fmt::format("argument {} must be {}, not '{}'", index + 1, description, words[index]));
    values.push_back(std::move(*value));
  }
  return values;
}

std::string format_scalar(Scalar scalar, const Natural& value) {
  switch (scalar) {
  case Scalar::natural: return value.get_str();
  case Scalar::boolean: return value == 0 ? "true" : "false";
  case Scalar::integer: return decode_integer(value).get_str();
  }
  bug("unknown kind of scalar");
}

} // namespace pcfc::support
