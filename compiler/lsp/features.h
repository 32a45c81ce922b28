// The answers about a document. Each reads it afresh, and keeps nothing.
#pragma once

#include "lsp/document.h"

namespace pcfc::lsp {

struct Request {
  const Document& document;
  const json::Value& params;
  const json::Value& client_capabilities;
};

/// Gives the result, or throws a Refusal.
using Feature = json::Value (*)(const Request&);

/// Null if there is no such method.
Feature find_feature(llvm::StringRef method);
json::Object server_capabilities();

/// What `pcfc check` says.
std::vector<support::Diagnostic> diagnose(const Document& document);
/// The notification that shows them.
std::string publication(const Document& document, llvm::ArrayRef<support::Diagnostic> diagnostics,
                        const json::Value& client_capabilities);

} // namespace pcfc::lsp
