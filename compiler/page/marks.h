// The texts of the stages, with marks that tie their pieces to the source. Two pieces in different
// stages belong together when their origins do.
#pragma once

#include "frontend/index.h"
#include "lrec/program.h"
#include "support/listing.h"

#include <llvm/Support/JSON.h>

#include <string>
#include <string_view>
#include <vector>

namespace pcfc::page {

struct Mark {
  support::Span text;
  support::Span origin;
  std::string type = {};
  /// The name of the source that this piece binds, uses, copies or erases.
  const frontend::Index::Name* name = nullptr;
  /// The derived form that it is: a key of `expansions`.
  std::string_view form = {};
};

struct Pane {
  std::string text;
  std::vector<Mark> marks;
};

/// A browser takes seconds to lay out more. Beyond it, each of these throws a `rejected` Failure.
constexpr std::size_t largest_pane = 200'000;

Pane mark(const support::SourceFile& source, const frontend::Index& index);
Pane mark(const lrec::Program& program, const frontend::Index& index);
Pane mark(support::Listing listing);

/// For each derived form and each of their helpers, what it stands for.
llvm::json::Object expansions();

} // namespace pcfc::page
