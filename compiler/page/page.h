// --emit=html: one page that shows a program at every stage, and a run of the stack machine.
// The compiler works all of it out, and the page's scripts only show it.
#pragma once

#include "frontend/options.h"
#include "pipeline/pipeline.h"
#include "support/listing.h"
#include "support/source.h"

#include <llvm/Support/JSON.h>

#include <cstdint>
#include <string>
#include <vector>

namespace pcfc::page {

constexpr std::uint64_t usual_steps = 2000;
/// In bytes. A browser takes seconds to lay out more.
constexpr std::size_t largest_pane = 200'000;

struct Run {
  std::vector<std::string> arguments;
  /// A longer run is cut.
  std::uint64_t most_steps;
  /// Wrong arguments are then no error, but a note in the views that need them.
  bool may_be_wrong = false;
};

/// The data that assets/data.d.ts describes. Throws as the stages do, unless a stage is only too
/// large to make. `generate` must give line tables. If it is null, the register code comes last.
llvm::json::Object gather(frontend::Frontend& source, const Run& run,
                          const pipeline::CodeGenerator& generate);

/// The bytes of the page that shows the same.
std::string write(frontend::Frontend& source, const Run& run,
                  const pipeline::CodeGenerator& generate);

/// For each kind but `cost`, its JSON or a note on why there is none.
llvm::json::Object explanations(frontend::Frontend& source, const Run& run);

/// `text` is `stage`, made from the code that `machine` lists.
support::Listing list_native(std::string_view text, frontend::Stage stage,
                             const support::Listing& machine, const support::SourceFile& source);

} // namespace pcfc::page
