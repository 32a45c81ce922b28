// Explanations for other programs: one object on each line. docs/explain.md lists the fields.
#include "explain/formats.h"
#include "support/utf8.h"

#include <llvm/Support/JSON.h>
#include <llvm/Support/raw_ostream.h>

namespace pcfc::explain {
namespace {

namespace json = llvm::json;

json::Value or_null(const std::string& text) {
  return text.empty() ? json::Value(nullptr) : json::Value(llvm::StringRef(text));
}

class JsonWriter {
public:
  JsonWriter(Kind kind, llvm::raw_ostream& stream) : kind_(kind), out_(stream) {}

  void write(const Explanation& explanation) {
    out_.object([&] {
      write_unless_empty("name", explanation.name);
      out_.attribute("finished", explanation.stop.empty());
      write_unless_empty("note", support::valid_utf8(explanation.stop));
      std::visit([&](const auto& body) { write_fields(body); }, explanation.body);
    });
  }

private:
  void write_unless_empty(llvm::StringRef key, llvm::StringRef text) {
    if (!text.empty())
      out_.attribute(key, text);
  }

  /// An array with an object for each element.
  template <typename Elements>
  void write_all(llvm::StringRef key, const Elements& elements) {
    out_.attributeArray(key, [&] {
      for (const auto& element : elements)
        out_.object([&] { write_fields(element); });
    });
  }

  void write_fields(const Sequence& steps) { write_all("steps", steps); }

  void write_fields(const Step& step) {
    const auto& [text, redex] = step.term;
    const auto characters = [&](std::uint32_t bytes) {
      return support::count_characters(std::string_view(step.term.text).substr(0, bytes));
    };
    out_.attribute("term", llvm::StringRef(text));
    out_.attribute("rule", or_null(step.rule));
    out_.attribute("redex", redex.size() == 0
                                ? json::Value(nullptr)
                                : json::Array{characters(redex.begin), characters(redex.end)});
    write_unless_empty("output", step.output);
  }

  void write_fields(const Tree& node) {
    const json::Value outcome = node.outcome;
    if (kind_ == Kind::calls) {
      if (!node.rule.empty()) {
        out_.attribute("function", node.rule);
        out_.attribute("arguments", node.arguments);
      }
      out_.attribute("value", outcome);
      write_all("calls", node.premises);
      return;
    }
    out_.attribute("rule", or_null(node.rule));
    if (kind_ == Kind::types)
      write_context(node.context);
    out_.attribute("term", llvm::StringRef(node.term));
    out_.attribute(kind_ == Kind::types ? "type" : "value", outcome);
    if (!node.generic.empty())
      out_.attribute("forall", node.generic);
    write_unless_empty("output", node.output);
    write_all("premises", node.premises);
  }

  void write_context(const std::vector<Assumption>& context) {
    json::Array pairs;
    json::Object generic;
    for (const Assumption& assumption : context) {
      pairs.push_back(json::Array{assumption.name, assumption.type});
      if (!assumption.generic.empty())
        generic[assumption.name] = assumption.generic;
    }
    out_.attribute("context", std::move(pairs));
    if (!generic.empty())
      out_.attribute("context_forall", std::move(generic));
  }

  void write_fields(const Cost& cost) {
    out_.attribute("steps", cost.steps);
    out_.attribute("rules", object_of(cost.rules));
    out_.attribute("definitions", object_of(cost.definitions));
    write_all("sites", cost.sites);
  }

  static json::Object object_of(const Cost::Counts& counts) {
    json::Object object;
    for (const auto& [name, count] : counts)
      object[name] = count;
    return object;
  }

  void write_fields(const Site& site) {
    out_.attribute("kind", llvm::StringRef(site.kind));
    out_.attribute("variable", site.variable);
    if (!site.file.empty())
      out_.attribute("file", site.file);
    out_.attribute("line", site.position.line);
    out_.attribute("column", site.position.column);
    out_.attribute("count", site.count);
  }

  Kind kind_;
  json::OStream out_;
};

} // namespace

std::string render_json(const Report& report) {
  std::string text;
  llvm::raw_string_ostream stream(text);
  for (const Explanation& explanation : report.explanations) {
    JsonWriter(report.kind, stream).write(explanation);
    stream << '\n';
  }
  return text;
}

} // namespace pcfc::explain
