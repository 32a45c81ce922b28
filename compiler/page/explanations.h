// What `pcfc explain` gives, as much of it as the page can show.
#pragma once

#include "page/page.h"

namespace pcfc::page {

/// For each kind but `cost`, its JSON or a note on why there is none.
llvm::json::Object explanations(frontend::Frontend& source, const Run& run);

} // namespace pcfc::page
