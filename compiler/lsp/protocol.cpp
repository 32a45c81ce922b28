#include "lsp/protocol.h"

#include "support/utf8.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FormatVariadic.h>

namespace pcfc::lsp {
namespace {

std::string serialize(json::Object message) {
  message["jsonrpc"] = "2.0";
  return llvm::formatv("{0}", json::Value(std::move(message)));
}

} // namespace

std::optional<std::string> take_message(std::string& input) {
  constexpr std::string_view separator = "\r\n\r\n";
  const std::size_t header_size = input.find(separator);
  if (header_size == std::string::npos)
    return std::nullopt;
  // Whatever stands before the field is skipped, so a message after stray bytes is still found.
  const llvm::StringRef header = llvm::StringRef(input).take_front(header_size);
  const llvm::StringRef field = "Content-Length:";
  std::size_t length = 0;
  if (const std::size_t at = header.rfind_insensitive(field); at != llvm::StringRef::npos)
    header.substr(at + field.size()).ltrim().consumeInteger(10, length);

  const std::size_t start = header_size + separator.size();
  if (input.size() - start < length)
    return std::nullopt;
  const std::string message = input.substr(start, length);
  input.erase(0, start + length);
  return support::valid_utf8(message);
}

void send(std::string_view message) {
  system::write_output("-", fmt::format("Content-Length: {}\r\n\r\n{}", message.size(), message));
}

std::string response(const json::Value& id, json::Value result) {
  json::Object message{{"id", id}};
  message["result"] = std::move(result);
  return serialize(std::move(message));
}

std::string response(const json::Value& id, const Refusal& refusal) {
  return serialize(json::Object{{"id", id},
                                {"error", json::Object{{"code", static_cast<int>(refusal.code)},
                                                       {"message", refusal.message}}}});
}

std::string notification(const char* method, json::Value params) {
  return serialize(json::Object{{"method", method}, {"params", std::move(params)}});
}

const json::Value& member(const json::Value& value, llvm::StringRef path) {
  static const json::Value null = nullptr;
  const auto [name, rest] = path.split('.');
  const json::Object* const object = value.getAsObject();
  const json::Value* const found = object == nullptr ? nullptr : object->get(name);
  if (found == nullptr)
    return null;
  return rest.empty() ? *found : member(*found, rest);
}

} // namespace pcfc::lsp
