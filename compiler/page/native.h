// LLVM IR and assembly, with the origin of each line. They are compiled with line tables, which
// are read and then left out.
#pragma once

#include "frontend/options.h"
#include "support/listing.h"
#include "support/source.h"

namespace pcfc::page {

/// `text` is `stage`, made from the code that `machine` lists.
support::Listing list_native(std::string_view text, frontend::Stage stage,
                             const support::Listing& machine, const support::SourceFile& source);

} // namespace pcfc::page
