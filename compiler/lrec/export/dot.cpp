// Draws L_rec for Graphviz.
#include "lrec/export/export.h"

#include "lrec/builtin.h"
#include "lrec/names.h"
#include "lrec/print.h"
#include "lrec/traverse.h"
#include "support/match.h"
#include "support/scanner.h"
#include "support/utf8.h"

#include <fmt/format.h>

#include <string_view>

namespace pcfc::lrec {
namespace {

constexpr std::size_t longest_label = 60;

constexpr std::string_view preamble = R"(digraph lrec {
  graph [ordering=out, nodesep=0.3, ranksep=0.25];
  node [fontname="Helvetica", shape=box, style=rounded, width=0.3, height=0.3, margin="0.08,0.04"];
  edge [fontname="Helvetica", fontsize=11, arrowhead=none, arrowsize=0.7];
)";

/// Copies and erasures are the only filled nodes.
constexpr std::string_view copy_style =
    R"(, shape=trapezium, style=filled, fillcolor="#ffb000", margin=0)";
constexpr std::string_view erase_style =
    R"(, shape=octagon, style=filled, fillcolor="#d7263d", fontcolor=white, margin=0)";
constexpr std::string_view title_style = R"(, shape=underline, fontname="Helvetica-Bold")";
constexpr std::string_view word_style = ", shape=plaintext";
constexpr std::string_view socket_style = R"(, shape=point, width=0.07, color="#1f6feb")";
constexpr std::string_view wire_style =
    R"(color="#1f6feb", fontcolor="#1f6feb", style=dashed, arrowhead=normal)";

/// Where the line to a part leaves its node. Graphviz may move parts, but this shows their order.
std::string_view corner(std::size_t index, std::size_t parts) {
  if (parts > 1 && index == 0)
    return "sw";
  return parts > 1 && index + 1 == parts ? "se" : "s";
}

/// Black lines join a term to its parts, in order. A variable is a blue wire from its binder to the
/// point where it is used.
class Drawing {
public:
  explicit Drawing(const Program& program)
      : program_(program), names_(program), binders_(program.variables.size()) {}

  std::string run() {
    for (const DefinitionId id : program_.definitions.ids()) {
      const TermId body = program_.definitions[id].body;
      draw_item(names_[id], body, program_.type_of(body));
    }
    for (const Result& result : program_.results)
      draw_item("result", result.term, result.annotation);
    return text_ + "}\n";
  }

private:
  template <typename... Arguments>
  void write(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += fmt::format(format, std::forward<Arguments>(arguments)...);
  }

  /// An item hangs from its title, because Graphviz does not keep the order of parts in a cluster.
  void draw_item(std::string_view name, TermId term, TypeId type) {
    const std::string title = fmt::format("{} : {}", name, print_type(program_.types, type));
    connect(add_node(title, title_style), term);
  }

  std::size_t add_node(std::string_view label, std::string_view style = "") {
    write("  n{} [label={}{}];\n", nodes_,
          support::string_literal(support::elide(label, longest_label)), style);
    return nodes_++;
  }

  std::size_t add_constant(Constant constant) {
    const Builtin builtin = constant.builtin;
    if (builtin == Builtin::put)
      return add_node(spell_put(program_.formats[constant.format]));
    if (builtin == Builtin::duplicate)
      return add_node("D", copy_style);
    return add_node(info(builtin).name, builtin == Builtin::consume ? erase_style : "");
  }

  std::size_t add_node(const Node& node) {
    return support::match(
        node, [&](Use) { return add_node("", socket_style); },
        [&](Numeral it) { return add_node(program_.numerals[it.value].get_str(), word_style); },
        [&](Reference it) { return add_node(names_[it.definition]); },
        [&](Constant constant) { return add_constant(constant); },
        [&](Lambda lambda) { return add_node(fmt::format("λ{}", names_[lambda.parameter])); },
        [&](Successor) { return add_node("S"); }, [&](Apply) { return add_node("@"); },
        [&](Pair) { return add_node("⟨ , ⟩"); }, [&](LetPair) { return add_node("let ⟨ , ⟩"); },
        [&](Rec) { return add_node("rec"); }, [&](Let) { return add_node("let"); },
        [&](Branch) { return add_node("ifz"); }, [&](Copy) { return add_node("copy", copy_style); },
        [&](Erase) { return add_node("erase", erase_style); });
  }

  /// A constant or a definition stands directly above its arguments.
  std::size_t draw(TermId term) {
    const Node& node = program_.terms[term].node;
    if (std::holds_alternative<Apply>(node)) {
      Spine call = spine(program_, term);
      const bool is_named = program_.as<Constant>(call.head) != nullptr ||
                            program_.as<Reference>(call.head) != nullptr;
      if (!is_named)
        call.arguments.insert(call.arguments.begin(), call.head);
      return connect(add_node(is_named ? program_.terms[call.head].node : node), call.arguments);
    }
    const std::size_t self = add_node(node);
    for (const VariableId variable : binders(node))
      binders_[variable] = self;
    return connect(self, children(node));
  }

  std::size_t connect(std::size_t parent, llvm::ArrayRef<TermId> parts) {
    for (std::size_t index = 0; index < parts.size(); ++index) {
      const TermId part = parts[index];
      const std::size_t child = draw(part);
      write("  n{}:{} -> n{};\n", parent, corner(index, parts.size()), child);
      if (const auto* use = program_.as<Use>(part))
        write("  n{} -> n{} [label=\" {}\", weight=0, {}];\n", binders_[use->variable], child,
              support::elide(names_[use->variable], longest_label), wire_style);
    }
    return parent;
  }

  const Program& program_;
  Names names_;
  support::IdVector<VariableId, std::size_t> binders_;
  std::string text_{preamble};
  std::size_t nodes_ = 0;
};

} // namespace

std::string to_dot(const Program& program) {
  return Drawing(program).run();
}

} // namespace pcfc::lrec
