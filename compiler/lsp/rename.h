// Renaming that cannot change what a program means.
#pragma once

#include "frontend/index.h"
#include "lsp/document.h"

namespace pcfc::lsp {

/// The binder and the uses, in the order of the text.
std::vector<support::Span> occurrences(const frontend::Index::Name& name);

/// Throws a Refusal unless `name` may be called `new_name`. The document has this `index`, and so
/// many `errors`.
void check_renaming(const Document& document, const frontend::Index& index, std::size_t errors,
                    const frontend::Index::Name& name, const std::string& new_name);

} // namespace pcfc::lsp
