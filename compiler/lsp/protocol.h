// JSON-RPC, as the Language Server Protocol frames it.
#pragma once

#include <llvm/Support/JSON.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace pcfc::lsp {

namespace json = llvm::json;

enum class ErrorCode : std::int32_t {
  parse_error = -32700,
  invalid_request = -32600,
  method_not_found = -32601,
  invalid_params = -32602,
  not_initialized = -32002,
  cancelled = -32800,
  request_failed = -32803,
};

/// Thrown to answer a request with an error.
struct Refusal {
  ErrorCode code;
  std::string message;
};

/// Takes the first message off `input`, if all of it has come. One with no length is empty.
std::optional<std::string> take_message(std::string& input);
/// Writes to standard output.
void send(std::string_view message);

std::string response(const json::Value& id, json::Value result);
std::string response(const json::Value& id, const Refusal& refusal);
std::string notification(const char* method, json::Value params);

/// The member at a path such as "textDocument.uri", or null.
const json::Value& member(const json::Value& value, llvm::StringRef path);

/// The same for one that must be there, with this type. Throws a Refusal.
template <typename Type>
Type required(const json::Value& value, llvm::StringRef path) {
  Type result{};
  if (json::Path::Root root; !fromJSON(member(value, path), result, root))
    throw Refusal{ErrorCode::invalid_params, path.str() + " is missing, or has the wrong type"};
  return result;
}

} // namespace pcfc::lsp
