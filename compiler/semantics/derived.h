// One rule for each derived form of L_rec, as docs/lrec.md gives its meaning. The engines meet
// these forms only in an explanation or a comparison, since `pcfc eval` expands them first.
#pragma once

#include "semantics/engines.h"

namespace pcfc::semantics {

/// How far an operand must be evaluated before the rule applies.
enum class Demand : std::uint8_t { nothing, head, numeral };

/// A name of a definition, a derived construct, or a constant with all its arguments.
class DerivedForm {
public:
  static std::optional<DerivedForm> of(const Term& term);

  /// The rule is named after the form.
  [[nodiscard]] std::string_view rule() const;
  [[nodiscard]] Demand demand(std::size_t operand) const;
  /// Null unless the operands are closed, and have been evaluated as far as they must be.
  [[nodiscard]] Term reduct(std::uint64_t most_bits) const;

  Parts operands;

private:
  [[nodiscard]] Term apply_constant(std::uint64_t most_bits) const;
  [[nodiscard]] Term consume() const;
  [[nodiscard]] Term make_any() const;
  [[nodiscard]] Term call(lrec::Builtin builtin, const Parts& arguments,
                          lrec::TypeId type = {}) const;

  /// The whole term, or the constant.
  Term head_;
};

} // namespace pcfc::semantics
