// Renaming that cannot change what a program means.
#pragma once

#include "frontend/index.h"
#include "lsp/document.h"

namespace pcfc::lsp {

/// The binder and the uses, in the order of the text.
std::vector<support::Span> occurrences(const frontend::Index::Name& name);

/// Throws a Refusal unless `name`, of the document's `index`, may be called `new_name`.
void check_renaming(const Document& document, const frontend::Index& index,
                    const frontend::Index::Name& name, const std::string& new_name);

} // namespace pcfc::lsp
