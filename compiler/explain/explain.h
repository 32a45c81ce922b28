// Explains a program as a textbook does, by recording its engine or its type checker.
#pragma once

#include "explain/explanation.h"
#include "frontend/frontend.h"

#include <atomic>
#include <optional>
#include <span>

namespace pcfc::explain {

struct Request {
  Kind kind = Kind::steps;
  /// For the last result. With none, a function is explained as it stands.
  std::span<const std::string> arguments = {};
  /// For each result. Without it, a result has the usual fuel and the usual room.
  std::optional<std::uint64_t> fuel = std::nullopt;
  std::uint64_t most_bits = support::any_bits;
  const std::atomic<bool>* interrupted = nullptr;
  /// The room for the terms of all the results together.
  std::optional<std::size_t> bytes = std::nullopt;
};

/// Throws a usage Failure if the language or the strategy has no such explanation. A run that is
/// stopped is no error: its explanation says so.
Report explain(frontend::Frontend& program, const Request& request);

} // namespace pcfc::explain
