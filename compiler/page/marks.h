// The texts of the stages, with marks that tie their pieces to the source. Two pieces in different
// stages belong together when their origins do.
#pragma once

#include "frontend/index.h"
#include "lrec/program.h"
#include "page/expansion.h"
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

// Beyond `largest_pane`, each of these throws a `rejected` Failure.
Pane mark(const support::SourceFile& source, const frontend::Index& index);
Pane mark(const lrec::Program& program, const frontend::Index& index);
/// An expansion is marked like the `copy` or `erase` that it stands for.
Pane mark(const Expansion& expansion, const frontend::Index& index);
Pane mark(support::Listing listing);

/// For each derived form and each of their helpers, what it stands for.
llvm::json::Object expansions();

} // namespace pcfc::page
