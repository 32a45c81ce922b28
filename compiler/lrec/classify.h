// Which of the systems of "Linear Recursion" a program belongs to.
#pragma once

#include "lrec/program.h"

#include <cstdint>
#include <string>

namespace pcfc::lrec {

/// Each holds the ones before it.
enum class System : std::uint8_t { linear_lambda, l, l_mu, l_rec };

struct Classification {
  System system = System::linear_lambda;
  /// No iterated function has a free variable (section 6).
  bool closed_at_construction = true;
};

/// A derived form counts as its expansion, except `iter` and `mu`, which count as themselves.
Classification classify(const Program& program);

/// The lines that `pcfc check` prints after the types, each with its line end.
std::string describe(Classification classification);

} // namespace pcfc::lrec
