// Reads back what export/json.cpp writes. The later stages check it as they do a text.
#include "lrec/builtin.h"
#include "lrec/json_kinds.h"
#include "lrec/reader/syntax.h"
#include "lrec/traverse.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/JSON.h>

#include <utility>

namespace pcfc::lrec::reader {
namespace {

namespace json = llvm::json;
using support::quote;
using support::Span;

/// LLVM's values have no places, so each object is given its own, under this key.
constexpr llvm::StringRef place_key = "@";

/// A term of a chain lies in an object and an array, and a text may nest applications freely.
constexpr std::size_t brackets_per_level = 8;

template <std::size_t... Index>
constexpr auto empty_nodes(std::index_sequence<Index...> /*all*/) {
  return std::array{Node(std::in_place_index<Index>)...};
}

class JsonReader {
public:
  JsonReader(Syntax& syntax, Scope& scope, support::Diagnostics& diagnostics)
      : syntax_(syntax), scope_(scope), diagnostics_(diagnostics) {}

  void read(std::string_view text, Span whole, bool keeps_results) {
    const std::string placed = with_places(text, whole.begin);
    llvm::handleAllErrors(json::parse(text).takeError(), [&](const json::ParseError& error) {
      // It reads "[line:column, byte=offset]: reason".
      const std::string message = error.message();
      auto [place, reason] = llvm::StringRef(message).split("]: ");
      std::uint32_t offset = 0;
      place.split('=').second.getAsInteger(10, offset);
      offset = whole.begin + std::min(offset, whole.size());
      diagnostics_.error({offset, offset}, "this is not JSON").note(reason.str());
    });
    diagnostics_.reject_if_errors();
    const json::Value tree = llvm::cantFail(json::parse(placed));
    if (tree.getAsObject() == nullptr)
      diagnostics_.reject(whole,
                          "a program in JSON is an object, with `definitions` and `results`");
    const json::Object& root = *tree.getAsObject();
    if (root.get("version") != nullptr && root.getInteger("version") != json_version)
      must_be(root, "version", std::to_string(json_version));

    for (const json::Object* const entry : objects(root, "types"))
      add_type(*entry);
    for (const json::Object* const definition : objects(root, "definitions")) {
      Item item = read_item(*definition);
      const std::string name = string(*definition, "name");
      item.definition = syntax_.tree.definitions.add({name, item.body, item.span});
      scope_.bind(name, Reference{item.definition});
      syntax_.items.push_back(item);
    }
    if (keeps_results)
      for (const json::Object* const result : objects(root, "results"))
        syntax_.items.push_back(read_item(*result));
  }

private:
  /// This also checks the depth, before LLVM's parser recurses.
  std::string with_places(std::string_view text, std::uint32_t start) {
    std::string placed;
    std::vector<std::uint32_t> open;
    bool is_in_string = false;
    bool is_escaped = false;
    for (std::uint32_t at = start; const char next : text) {
      if (is_in_string || next == '"') {
        is_in_string = is_in_string != (next == '"' && !is_escaped);
        is_escaped = next == '\\' && !is_escaped;
      } else if (next == '{' || next == '[') {
        open.push_back(at);
        support::check_nesting(open.size() / brackets_per_level, {at, at + 1}, diagnostics_);
      } else if ((next == '}' || next == ']') && !open.empty()) {
        if (next == '}')
          placed += fmt::format(R"({}"{}":[{},{}])",
                                llvm::StringRef(placed).rtrim().ends_with("{") ? "" : ",",
                                place_key.data(), open.back(), at + 1);
        open.pop_back();
      }
      placed += next;
      ++at;
    }
    return placed;
  }

  static Span place_of(const json::Object& object) {
    const json::Array& ends = *object.getArray(place_key);
    return {static_cast<std::uint32_t>(ends[0].getAsInteger().value_or(0)),
            static_cast<std::uint32_t>(ends[1].getAsInteger().value_or(0))};
  }

  void add_type(const json::Object& entry) {
    Annotation annotation{.kind = static_cast<TypeKind>(kind(entry, type_kinds)),
                          .span = place_of(entry)};
    if (annotation.kind == TypeKind::arrow || annotation.kind == TypeKind::tensor) {
      const json::Array* const parts = entry.getArray("parts");
      if (parts == nullptr || parts->size() != 2)
        must_be(entry, "parts", "a list of two types");
      annotation.left = type_at(entry, "parts", parts->front());
      annotation.right = type_at(entry, "parts", parts->back());
    }
    types_.push_back(syntax_.annotations.add(std::move(annotation)));
  }

  AnnotationId type_at(const json::Object& owner, llvm::StringRef key, const json::Value& value) {
    const std::optional<std::uint64_t> index = value.getAsUINT64();
    if (!index || *index >= types_.size())
      must_be(owner, key, "an index into the earlier `types`");
    return types_[*index];
  }

  /// None if it is left out.
  AnnotationId type_of(const json::Object& owner) {
    const json::Value* const type = owner.get("type");
    return type == nullptr || type->getAsNull() ? AnnotationId() : type_at(owner, "type", *type);
  }

  Item read_item(const json::Object& item) {
    if (item.getObject("term") == nullptr)
      must_be(item, "term", "an object");
    return {{}, read_term(*item.getObject("term")), type_of(item), place_of(item)};
  }

  TermId read_term(const json::Object& term) {
    constexpr auto nodes = empty_nodes(std::make_index_sequence<node_kinds.size()>());
    Node node = nodes.at(kind(term, node_kinds));
    const Slots wanted = slots(node);
    const auto exactly = [&](llvm::StringRef key, std::size_t count) {
      std::vector<const json::Object*> found = objects(term, key);
      if (found.size() != count)
        must_be(term, key,
                fmt::format("a list of {} in a {}", support::counted(count, "object"),
                            quote(node_kinds.at(node.index()))));
      return found;
    };
    const auto parts = exactly("parts", wanted.children.size());
    const auto binders = exactly("binds", wanted.binders.size());
    const std::size_t outer_scope = variables_.size();
    for (const auto [slot, part] : llvm::zip(wanted.children, parts)) {
      if (part == parts.back())
        for (const auto [variable, binder] : llvm::zip(wanted.binders, binders))
          *variable = bind(*binder);
      *slot = read_term(*part);
    }
    variables_.shrink(outer_scope);

    const AnnotationId of_variable = read_leaf(term, node);
    const TermId id = syntax_.tree.terms.add({node, {}, place_of(term)});
    for (const AnnotationId type : {type_of(term), of_variable})
      if (type.valid())
        syntax_.term_annotations[id].push_back(type);
    return id;
  }

  VariableId bind(const json::Object& binder) {
    const VariableId variable = syntax_.tree.variables.add(
        {binder.getString("name").value_or("x").str(), {}, place_of(binder)});
    variables_.bind(id_of(binder), {variable, type_of(binder)});
    return variable;
  }

  /// Gives the type that a variable's binder has, if any.
  AnnotationId read_leaf(const json::Object& term, Node& node) {
    if (auto* const use = std::get_if<Use>(&node)) {
      const auto* const bound = variables_.find(id_of(term));
      if (bound == nullptr)
        must_be(term, "id", "that of a variable which a term around this one binds");
      use->variable = bound->first;
      return bound->second;
    }
    if (auto* const numeral = std::get_if<Numeral>(&node)) {
      const std::string digits = term.getString("value").value_or("").str();
      if (digits.empty() || !llvm::all_of(digits, llvm::isDigit))
        must_be(term, "value", "a string of digits");
      numeral->value = syntax_.tree.numerals.add(support::Natural(digits, 10));
    } else if (std::holds_alternative<Reference>(node)) {
      const Node* const meaning = scope_.find(string(term, "name"));
      if (meaning == nullptr || !std::holds_alternative<Reference>(*meaning))
        must_be(term, "name", "that of an earlier definition");
      node = *meaning;
    } else if (std::holds_alternative<Constant>(node)) {
      node = read_constant(term);
    }
    return {};
  }

  Constant read_constant(const json::Object& term) {
    const std::string name = string(term, "name");
    const std::span<const BuiltinInfo> all = builtins;
    const auto entry = std::ranges::find(all, name, &BuiltinInfo::name);
    if (entry == all.end())
      must_be(term, "name", "a predefined name");
    if (entry->builtin != Builtin::put)
      return {entry->builtin};
    try {
      const support::SourceFile spelling("", string(term, "source"));
      support::Diagnostics unheard;
      support::Scanner scanner(spelling, unheard, {.has_strings = true});
      scanner.expect("put");
      if (std::optional<Format> format = parse_format(scanner.expect_string()))
        return {Builtin::put, syntax_.tree.formats.add(std::move(*format))};
    } catch (const support::Abandoned&) {
      // It is reported below, at its place in the file.
    }
    must_be(term, "source", "`put` and its text in quotes");
  }

  std::size_t kind(const json::Object& object, std::span<const std::string_view> kinds) {
    const auto found = std::ranges::find(kinds, string(object, "kind"));
    if (found == kinds.end())
      must_be(object, "kind", fmt::format("one of {}", fmt::join(kinds, ", ")));
    return found - kinds.begin();
  }

  std::string id_of(const json::Object& variable) {
    const std::optional<std::int64_t> id = variable.getInteger("id");
    if (!id)
      must_be(variable, "id", "a whole number");
    return std::to_string(*id);
  }

  std::string string(const json::Object& owner, llvm::StringRef key) {
    const std::optional<llvm::StringRef> text = owner.getString(key);
    if (!text)
      must_be(owner, key, "a string");
    return text->str();
  }

  /// A list that is left out is empty.
  std::vector<const json::Object*> objects(const json::Object& owner, llvm::StringRef key) {
    std::vector<const json::Object*> all;
    if (const json::Array* const list = owner.getArray(key))
      for (const json::Value& element : *list)
        all.push_back(element.getAsObject());
    else if (owner.get(key) != nullptr)
      all.push_back(nullptr);
    if (llvm::is_contained(all, nullptr))
      must_be(owner, key, "a list of objects");
    return all;
  }

  [[noreturn]] void must_be(const json::Object& owner, llvm::StringRef key, std::string_view what) {
    diagnostics_.reject(place_of(owner), fmt::format("{} must be {}", quote(key), what));
  }

  Syntax& syntax_;
  Scope& scope_;
  support::Diagnostics& diagnostics_;
  std::vector<AnnotationId> types_;
  /// By their ids, with the types that their binders give.
  support::Scope<std::pair<VariableId, AnnotationId>> variables_;
};

} // namespace

void parse_json(const support::SourceFile& source, const support::Part& part, Syntax& syntax,
                Scope& scope, support::Diagnostics& diagnostics) {
  JsonReader(syntax, scope, diagnostics)
      .read(source.text(part.span), part.span, source.keeps_results(part));
}

} // namespace pcfc::lrec::reader
