// An L_rec program as JSON, for other programs to read. docs/lrec.md has the format.
#include "lrec/export/export.h"

#include "lrec/builtin.h"
#include "lrec/json_kinds.h"
#include "lrec/names.h"
#include "lrec/traverse.h"
#include "support/utf8.h"

#include <llvm/Support/JSON.h>

namespace pcfc::lrec {
namespace {

class JsonWriter {
public:
  JsonWriter(const Program& program, const support::SourceFile& source, llvm::raw_ostream& stream)
      : program_(program), source_(source), names_(program), out_(stream) {}

  void write_program() {
    out_.object([&] {
      out_.attribute("version", json_version);
      out_.attributeArray("types", [&] {
        for (std::uint32_t index = 0; index < program_.types.size(); ++index)
          out_.object([&] { write_type(program_.types[TypeId{index}]); });
      });
      out_.attributeArray("definitions", [&] {
        for (const DefinitionId id : program_.definitions.ids())
          out_.object([&] { write_definition(id); });
      });
      out_.attributeArray("results", [&] {
        for (const Result& result : program_.results)
          out_.object([&] { write_item(result.annotation, result.term); });
      });
    });
  }

private:
  void write_type(Type type) {
    out_.attribute("kind", llvm::StringRef(type_kinds.at(static_cast<std::size_t>(type.kind))));
    if (type.left.valid())
      out_.attribute("parts", llvm::json::Array{type.left.index, type.right.index});
  }

  void write_definition(DefinitionId id) {
    const Definition& definition = program_.definitions[id];
    out_.attribute("name", llvm::StringRef(names_[id]));
    write_span(definition.span);
    write_item(program_.type_of(definition.body), definition.body);
  }

  void write_item(TypeId type, TermId term) {
    out_.attribute("type", type.index);
    out_.attributeObject("term", [&] { write_term(term); });
  }

  void write_term(TermId id) {
    const Term& term = program_.terms[id];
    out_.attribute("kind", llvm::StringRef(node_kinds.at(term.node.index())));
    out_.attribute("type", term.type.index);
    write_span(term.span);
    write_leaf(id);
    if (const auto bound = binders(term.node); !bound.empty())
      out_.attributeArray("binds", [&] {
        for (const VariableId variable : bound)
          out_.object([&] { write_binder(variable); });
      });
    if (const auto parts = children(term.node); !parts.empty())
      out_.attributeArray("parts", [&] {
        for (const TermId part : parts)
          out_.object([&] { write_term(part); });
      });
  }

  void write_leaf(TermId id) {
    if (const auto* const use = program_.as<Use>(id)) {
      write_variable(use->variable);
    } else if (const auto* const numeral = program_.as<Numeral>(id)) {
      // Many readers would round a large number.
      out_.attribute("value", program_.numerals[numeral->value].get_str());
    } else if (const auto* const reference = program_.as<Reference>(id)) {
      out_.attribute("name", llvm::StringRef(names_[reference->definition]));
    } else if (const auto* const constant = program_.as<Constant>(id)) {
      out_.attribute("name", llvm::StringRef(info(constant->builtin).name));
      if (constant->format.valid())
        out_.attribute("source", spell_put(program_.formats[constant->format]));
    }
  }

  void write_binder(VariableId id) {
    write_variable(id);
    out_.attribute("type", program_.variables[id].type.index);
    write_span(program_.variables[id].span);
  }

  void write_variable(VariableId id) {
    out_.attribute("name", program_.variables[id].name);
    out_.attribute("id", id.index);
  }

  void write_span(support::Span span) {
    if (span == support::Span())
      return;
    const support::Position begin = source_.position(span.begin);
    const support::Position end = source_.position(span.end);
    out_.attributeObject("span", [&] {
      out_.attribute("file", support::valid_utf8(source_.name_at(span.begin)));
      out_.attribute("line", begin.line);
      out_.attribute("column", begin.column);
      out_.attribute("end_line", end.line);
      out_.attribute("end_column", end.column);
    });
  }

  const Program& program_;
  const support::SourceFile& source_;
  Names names_;
  llvm::json::OStream out_;
};

} // namespace

std::string to_json(const Program& program, const support::SourceFile& source) {
  std::string text;
  llvm::raw_string_ostream stream(text);
  JsonWriter(program, source, stream).write_program();
  stream << '\n';
  return text;
}

} // namespace pcfc::lrec
