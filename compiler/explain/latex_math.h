// Source text as LaTeX for pdflatex, with an estimate of its width.
#pragma once

#include "frontend/options.h"
#include "support/stepper.h"

#include <string>
#include <string_view>
#include <vector>

namespace pcfc::explain {

/// Widths are in points, at a size of 10 points, and err on the wide side.
struct Typeset {
  std::string latex;
  double width = 0;
};

/// A term, a type or a judgement in the books' symbols, for math mode, broken into lines of at
/// most `width`. The redex is underlined.
std::vector<Typeset> typeset_math(const support::ShownTerm& term, frontend::Language language,
                                  double width);

/// Any text, for text mode. A character that TeX's own fonts lack is written as its code point.
Typeset typeset_text(std::string_view text);

} // namespace pcfc::explain
