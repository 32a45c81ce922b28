// `pcfc lsp`: a language server on standard input and output.
#pragma once

#include "frontend/options.h"
#include "support/source.h"

#include <span>

namespace pcfc::lsp {

/// Returns the exit status, which is 0 if the client has asked for `shutdown` before it leaves.
int serve(const frontend::Options& options, std::span<const support::SourceFile> preludes);

} // namespace pcfc::lsp
