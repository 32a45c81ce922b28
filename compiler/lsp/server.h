// `pcfc lsp`: a language server on standard input and output.
#pragma once

#include "frontend/options.h"

namespace pcfc::lsp {

/// Returns the exit status, which is 0 if the client has asked for `shutdown` before it leaves.
int serve(const frontend::Options& options);

} // namespace pcfc::lsp
