// One renderer for each format, and the wording that text and LaTeX share.
#pragma once

#include "explain/render.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <utility>

namespace pcfc::explain {

std::string render_text(const Report& report, Terminal terminal);
std::string render_latex(const Report& report);
std::string render_json(const Report& report);

/// `t ⇓ v`, `Γ ⊢ t : T` or `f x = v`.
std::string judgement_of(const Tree& node, Kind kind);
/// The line that a rule has printed, as a string literal. Empty if there is none.
std::string printed_line(std::string_view output);

/// Deeper nodes are indented no further, and have their level written before them.
constexpr std::size_t deepest_indent = 20;
/// Gives `visit` each node before its premises, with its level.
void walk(const Tree& root, std::size_t level,
          llvm::function_ref<void(const Tree&, std::size_t level)> visit);

struct CountTable {
  std::string title;
  std::vector<std::pair<std::uint64_t, std::string>> rows;
};
/// Rules and definitions come with the dearest first.
std::vector<CountTable> tables_of(const Cost& cost);

} // namespace pcfc::explain
