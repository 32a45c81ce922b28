// What each operator of operators.def computes.
#pragma once

#include "lrec/builtin.h"

#include <algorithm>

namespace pcfc::lrec {

/// Each operator evaluates both operands completely.
enum class Operator : std::uint8_t {
#define PCFC_OPERATOR(name, operation, is_signed) name,
#include "lrec/operators.def"
};

enum class Operation : std::uint8_t {
  sum,
  difference, ///< On naturals it stops at 0.
  product,
  quotient,  ///< Rounds towards 0, and a / 0 is 0.
  remainder, ///< a % 0 is a.
  power,     ///< A negative exponent counts as 0.
  equality,  ///< 0 if the operands are equal, else 1.
  order,     ///< 0 if the first operand is less, else 1.
};

struct OperatorInfo {
  Operator op;
  Builtin builtin;
  Operation operation;
  /// The operator is on integers: n is written 2n, and -n is written 2n - 1.
  bool is_signed;
};

inline constexpr std::array operators{
#define PCFC_OPERATOR(name, operation, is_signed)                                                  \
  OperatorInfo{Operator::name, Builtin::name, Operation::operation, is_signed},
#include "lrec/operators.def"
};

constexpr const OperatorInfo& info(Operator op) {
  return operators.at(static_cast<std::size_t>(op));
}

constexpr std::optional<Operator> operator_of(Builtin builtin) {
  const auto found = std::ranges::find(operators, builtin, &OperatorInfo::builtin);
  return found != operators.end() ? std::optional(found->op) : std::nullopt;
}

/// The constant for an operation on naturals, or on integers. One equality serves both.
constexpr Builtin builtin_for(Operation operation, bool is_signed) {
  return std::ranges::find_if(operators,
                              [&](const OperatorInfo& it) {
                                return it.operation == operation &&
                                       (it.is_signed == is_signed ||
                                        operation == Operation::equality);
                              })
      ->builtin;
}

constexpr std::string_view name_of(Operator op) {
  return info(info(op).builtin).name;
}
constexpr Operation operation_of(Operator op) {
  return info(op).operation;
}
constexpr bool is_signed(Operator op) {
  return info(op).is_signed;
}
constexpr bool is_comparison(Operator op) {
  return operation_of(op) == Operation::equality || operation_of(op) == Operation::order;
}
constexpr bool is_remainder(Operator op) {
  return operation_of(op) == Operation::remainder;
}
constexpr bool is_division(Operator op) {
  return operation_of(op) == Operation::quotient || is_remainder(op);
}
constexpr bool is_power(Operator op) {
  return operation_of(op) == Operation::power;
}

} // namespace pcfc::lrec
