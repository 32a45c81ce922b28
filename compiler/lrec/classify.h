// Which of the systems of "Linear Recursion" a program belongs to.
#pragma once

#include "lrec/program.h"

#include <cstdint>
#include <string>

namespace pcfc::lrec {

class Encodings;

/// Each holds the ones before it.
enum class System : std::uint8_t { linear_lambda, l, l_mu, l_rec };

struct Classification {
  System system = System::linear_lambda;
  /// No iterated function has a free variable (section 6).
  bool closed_at_construction = true;
  /// The first term that needs `system`.
  support::Span cause = {};
};

/// A derived form counts as its expansion, except `iter` and `mu`, which count as themselves.
Classification classify(const Program& program);
/// Of a constant that stands alone.
Classification classify(Builtin builtin, const Encodings& encodings);

/// The lines that `pcfc check` prints after the types, each with its line end.
std::string describe(Classification classification);

} // namespace pcfc::lrec
