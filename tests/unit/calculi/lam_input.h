// A .lam program under test.
#pragma once

#include "unit/calculi/harness.h"

#include "calculi/lam/lam.h"
#include "calculi/lam/parse.h"

namespace pcfc::calculi::testing {

inline std::string show(const lam::Term& term) {
  return lam::print(term, Room::result());
}

struct LamInput : Input {
  explicit LamInput(std::string text)
      : Input(std::move(text)), term(lam::parse(source, diagnostics, terms).term) {}

  lam::Terms terms;
  lam::Term term;
};

/// The L-type of a term, or the messages that reject it.
inline std::string check_lam(std::string text) {
  Input input(std::move(text));
  lam::Terms terms;
  std::string type;
  const std::string messages = input.rejection([&] {
    const lam::Term term = lam::parse(input.source, input.diagnostics, terms).term;
    type = lam::print(lam::l_type(term, input.source, input.diagnostics));
  });
  return type.empty() ? messages : type;
}

} // namespace pcfc::calculi::testing
