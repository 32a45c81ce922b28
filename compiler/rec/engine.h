// The rules of chapter 9 of "The Formal Semantics of Programming Languages". A premise that must
// be evaluated first leaves a frame on an explicit stack, so a deep run takes no native stack.
#pragma once

#include "rec/unload.h"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::rec {

class Watcher {
public:
  virtual ~Watcher() = default;
  /// Sees the state before each transition, and the final one.
  virtual void before(const State& /*state*/) {}
  /// The transition from `state` is a step by `rule`.
  virtual void step(const State& state, std::string_view rule) = 0;
};

class Engine {
public:
  Engine(const Program& program, support::Strategy strategy, support::Stepper& stepper)
      : program_(program), strategy_(strategy), stepper_(stepper), unloader_(program) {}

  /// The program's results, or else its last equation applied to `words`. They last no longer than
  /// the engine. Throws a usage Failure if the words do not fit.
  std::vector<Computation> results(std::span<const std::string> words);
  support::Integer run(const Computation& result, Watcher* watcher = nullptr);

  [[nodiscard]] const Unloader& unloader() const { return unloader_; }

private:
  Computation evaluate(const Code& code);
  Computation resume(const support::Integer& value);
  Entry call(EquationId callee, std::vector<Computation> arguments, const Environment& caller);
  Computation enter(const Entry& entry);
  Computation first(Computation premise, Frame frame);
  void step(std::string_view rule, llvm::function_ref<std::string(unsigned columns)> redex);

  const Program& program_;
  support::Strategy strategy_;
  support::Stepper& stepper_;
  Unloader unloader_;
  Watcher* watcher_ = nullptr;
  pcf::Heap heap_;
  State state_;
};

} // namespace pcfc::rec
