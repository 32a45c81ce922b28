#include "lsp/features.h"

#include "frontend/frontend.h"
#include "frontend/index.h"
#include "frontend/render.h"
#include "lsp/rename.h"
#include "support/utf8.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringSwitch.h>

#include <map>

namespace pcfc::lsp {
namespace {

using frontend::Index;
using support::Span;

// The protocol's numbers.
constexpr int error_severity = 1;
constexpr int warning_severity = 2;
constexpr int function_completion = 3;
constexpr int variable_completion = 6;
constexpr int value_completion = 12;
constexpr int constant_completion = 21;
constexpr int function_symbol = 12;
constexpr int constant_symbol = 14;
constexpr int type_hint = 1;
constexpr int incremental_sync = 2;

Index index_of(const Document& document) {
  frontend::Compilation compilation = document.compilation();
  return frontend::index(compilation);
}

Span cursor(const Request& request) {
  const std::uint32_t offset = request.document.offset(member(request.params, "position"));
  return {offset, offset};
}

bool meets(Span left, Span right) {
  return left.begin <= right.end && right.begin <= left.end;
}

/// The name that the cursor is in, or just after. Null if there is none.
const Index::Name* name_at(const Index& index, Span cursor) {
  for (const Index::Name& name : index.names)
    if (llvm::any_of(occurrences(name), [&](Span place) { return place.contains(cursor); }))
      return &name;
  return nullptr;
}

/// As people count them, from 1.
std::string line_and_column(const Document& document, Span span) {
  if (span.begin < document.start())
    return support::valid_utf8(frontend::place_of(span, document.compilation("").source));
  const json::Value start = document.position(span.begin);
  return fmt::format("{}:{}", required<std::int64_t>(start, "line") + 1,
                     required<std::int64_t>(start, "character") + 1);
}

/// Whether the client has `item` in its list at `path`.
bool announces(const Request& request, llvm::StringRef path, const json::Value& item) {
  const json::Array* const list = member(request.client_capabilities, path).getAsArray();
  return list != nullptr && llvm::is_contained(*list, item);
}

json::Value encode(const Document& document, const support::Diagnostic& diagnostic,
                   const json::Value& client_capabilities) {
  const bool links_notes =
      member(client_capabilities, "textDocument.publishDiagnostics.relatedInformation") == true;
  std::string message = diagnostic.message;
  // An error in a prelude is shown at the top of the file.
  if (diagnostic.span.begin < document.start())
    message = line_and_column(document, diagnostic.span) + ": " + message;
  json::Array related;
  for (const support::Note& note : diagnostic.notes)
    if (!note.span)
      message += "\nnote: " + note.message;
    else if (links_notes)
      related.push_back(
          json::Object{{"location", document.location(*note.span)}, {"message", note.message}});
    else
      message += fmt::format("\nnote: {}: {}", line_and_column(document, *note.span), note.message);
  for (const std::string& help : diagnostic.helps)
    message += "\nhelp: " + help;
  return json::Object{{"range", document.range(diagnostic.span)},
                      {"severity", diagnostic.severity == support::Severity::error
                                       ? error_severity
                                       : warning_severity},
                      {"source", "pcfc"},
                      {"message", std::move(message)},
                      {"relatedInformation", std::move(related)}};
}

json::Object workspace_edit(const Document& document, llvm::ArrayRef<Span> places,
                            const std::string& text) {
  json::Array edits;
  for (const Span place : places)
    edits.push_back(json::Object{{"range", document.range(place)}, {"newText", text}});
  return json::Object{{"changes", json::Object{{document.uri(), std::move(edits)}}}};
}

json::Value quick_fixes(const Request& request) {
  const Document& document = request.document;
  const Span range = document.span(member(request.params, "range"));
  json::Array actions;
  // Any other client would take each action for a command to send back.
  if (member(request.client_capabilities, "textDocument.codeAction.codeActionLiteralSupport")
          .getAsNull())
    return actions;
  for (const support::Diagnostic& diagnostic : diagnose(document))
    for (const support::Fix& fix : diagnostic.fixes)
      if (meets(diagnostic.span, range))
        actions.push_back(json::Object{
            {"title", fix.title},
            {"kind", "quickfix"},
            {"diagnostics", json::Array{encode(document, diagnostic, request.client_capabilities)}},
            {"edit", workspace_edit(document, fix.replaced, fix.text)}});
  return actions;
}

json::Value hover(const Request& request) {
  frontend::Compilation file = request.document.compilation();
  const Index index = frontend::index(file);
  const Span character{cursor(request).begin, cursor(request).begin + 1};
  Index::Term found;
  for (const Index::Term& term : index.terms)
    if (term.span.contains(character))
      found = term;
  for (const Index::Name& name : index.names)
    if (name.binder.contains(character))
      found = {name.binder, name.type};
  if (found.type.empty())
    return nullptr;

  const auto [first_line, other_lines] = llvm::StringRef(file.source.text(found.span)).split('\n');
  const std::string term = first_line.rtrim().str() + (other_lines.empty() ? "" : " …");
  constexpr std::size_t longest_term = 60;
  std::string text = fmt::format("{} : {}", support::elide(term, longest_term), found.type);
  const bool is_markdown = announces(request, "textDocument.hover.contentFormat", "markdown");
  if (is_markdown)
    text = fmt::format("```{}\n{}\n```", name_of(file.language()), text);
  return json::Object{{"range", request.document.range(found.span)},
                      {"contents", json::Object{{"kind", is_markdown ? "markdown" : "plaintext"},
                                                {"value", std::move(text)}}}};
}

json::Value definition(const Request& request) {
  const Index index = index_of(request.document);
  const Index::Name* const name = name_at(index, cursor(request));
  return name == nullptr ? nullptr : request.document.location(name->binder);
}

json::Value references(const Request& request) {
  const Index index = index_of(request.document);
  const bool with_binder =
      member(request.params, "context.includeDeclaration").getAsBoolean().value_or(true);
  json::Array locations;
  if (const Index::Name* const name = name_at(index, cursor(request)))
    for (const Span place : with_binder ? occurrences(*name) : name->uses)
      locations.push_back(request.document.location(place));
  return locations;
}

json::Value rename(const Request& request) {
  frontend::Compilation file = request.document.compilation();
  const Index index = frontend::index(file);
  const auto new_name = required<std::string>(request.params, "newName");
  const Index::Name* const name = name_at(index, cursor(request));
  if (name == nullptr || name->binder.begin < request.document.start())
    throw Refusal{ErrorCode::request_failed, "there is no name here that this file defines"};
  check_renaming(request.document, index, file.diagnostics.error_count(), *name, new_name);
  return workspace_edit(request.document, occurrences(*name), new_name);
}

json::Value completion(const Request& request) {
  // With a name at the cursor, the item is more likely to parse, and its scopes reach that far.
  const Span place{cursor(request).begin, cursor(request).begin + 1};
  frontend::Compilation file = request.document.compilation(
      std::string(request.document.text()).insert(place.begin - request.document.start(), "x"));
  const Index index = frontend::index(file);

  std::map<std::string, const Index::Name*> visible;
  for (const std::string_view name : index.predefined)
    visible[std::string(name)] = nullptr;
  for (const Index::Name& name : index.names) {
    if (!name.scope.contains(place) || name.binder.contains(place) || name.text == "_")
      continue;
    const Index::Name*& innermost = visible[name.text];
    if (innermost == nullptr || innermost->scope.begin <= name.scope.begin)
      innermost = &name;
  }

  // Every client knows the kinds up to 18.
  const bool knows_constants = announces(
      request, "textDocument.completion.completionItemKind.valueSet", constant_completion);
  json::Array items;
  for (const auto& [label, name] : visible)
    if (name == nullptr)
      items.push_back(json::Object{
          {"label", label}, {"kind", knows_constants ? constant_completion : value_completion}});
    else
      items.push_back(
          json::Object{{"label", label},
                       {"detail", name->type},
                       {"kind", name->is_function ? function_completion : variable_completion}});
  return items;
}

json::Value definitions(const Request& request) {
  json::Array symbols;
  for (const Index::Name& name : index_of(request.document).names)
    if (name.definition && name.text != "_" && name.binder.begin >= request.document.start())
      symbols.push_back(json::Object{{"name", name.text},
                                     {"kind", name.is_function ? function_symbol : constant_symbol},
                                     {"location", request.document.location(*name.definition)}});
  return symbols;
}

json::Value inlay_hints(const Request& request) {
  const Document& document = request.document;
  const Span range = document.span(member(request.params, "range"));
  frontend::Compilation indexed = document.compilation();
  const Index index = frontend::index(indexed);
  std::multimap<std::uint32_t, json::Object> hints;
  for (const Index::Name& name : index.names) {
    const llvm::StringRef rest =
        llvm::StringRef(indexed.source.text()).substr(name.binder.end).ltrim();
    constexpr std::size_t longest_type = 60;
    if (!name.type.empty() && (!rest.starts_with(":") || rest.starts_with(":=")))
      hints.emplace(name.binder.end,
                    json::Object{{"label", ": " + support::elide(name.type, longest_type)},
                                 {"kind", type_hint}});
  }
  if (frontend::Compilation file = document.compilation();
      file.language() == frontend::Language::pcf)
    for (const frontend::StructuralStep& step : structural_steps(file))
      if (const Index::Name* const name = index.bound_at(step.binder))
        hints.emplace(step.place.begin,
                      json::Object{{"label", (step.is_copy ? "copy " : "erase ") + name->text},
                                   {"paddingRight", true}});

  json::Array shown;
  for (auto& [offset, hint] : hints)
    if (range.contains({offset, offset})) {
      hint["position"] = document.position(offset);
      shown.push_back(std::move(hint));
    }
  return shown;
}

} // namespace

Feature find_feature(llvm::StringRef method) {
  return llvm::StringSwitch<Feature>(method)
      .Case("textDocument/codeAction", quick_fixes)
      .Case("textDocument/completion", completion)
      .Case("textDocument/definition", definition)
      .Case("textDocument/documentSymbol", definitions)
      .Case("textDocument/hover", hover)
      .Case("textDocument/inlayHint", inlay_hints)
      .Case("textDocument/references", references)
      .Case("textDocument/rename", rename)
      .Default(nullptr);
}

json::Object server_capabilities() {
  return json::Object{
      {"textDocumentSync", json::Object{{"openClose", true}, {"change", incremental_sync}}},
      {"codeActionProvider", true},
      {"completionProvider", json::Object()},
      {"definitionProvider", true},
      {"documentSymbolProvider", true},
      {"hoverProvider", true},
      {"inlayHintProvider", true},
      {"referencesProvider", true},
      {"renameProvider", true}};
}

std::vector<support::Diagnostic> diagnose(const Document& document) {
  frontend::Compilation compilation = document.compilation();
  try {
    read(compilation)->check();
  } catch (const support::Rejected&) {
    // The reasons are the diagnostics.
  }
  std::vector<support::Diagnostic> messages = compilation.diagnostics.all();
  std::erase_if(messages, [&](const support::Diagnostic& message) {
    return message.span.begin < document.start() && message.severity != support::Severity::error;
  });
  return messages;
}

std::string publication(const Document& document, llvm::ArrayRef<support::Diagnostic> diagnostics,
                        const json::Value& client_capabilities) {
  constexpr std::size_t most_shown = 1000;
  json::Array shown;
  for (const support::Diagnostic& diagnostic : diagnostics.take_front(most_shown))
    shown.push_back(encode(document, diagnostic, client_capabilities));
  return notification("textDocument/publishDiagnostics",
                      json::Object{{"uri", document.uri()},
                                   {"version", document.version()},
                                   {"diagnostics", std::move(shown)}});
}

} // namespace pcfc::lsp
