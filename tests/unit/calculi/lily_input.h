// A .lily program under test.
#pragma once

#include "unit/calculi/harness.h"

#include "calculi/lily/lily.h"
#include "calculi/lily/print.h"

#include <memory>

namespace pcfc::calculi::testing {

struct LilyInput : Input {
  explicit LilyInput(std::string text)
      : Input(std::move(text)),
        program(lily::check(lily::parse(source, diagnostics), diagnostics)) {}

  [[nodiscard]] const lily::Item& result() const { return program->results.back(); }
  [[nodiscard]] std::string type() const { return lily::print(result().type, {Room::result()}); }

  [[nodiscard]] Outcome run(support::Strategy strategy,
                            support::Stepper::Options options = {}) const {
    return run_with(options, [&](support::Stepper& stepper) {
      return lily::evaluate(result(), strategy, *program, stepper);
    });
  }

  std::unique_ptr<lily::Program> program;
};

} // namespace pcfc::calculi::testing
