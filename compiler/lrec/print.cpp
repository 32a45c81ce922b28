#include "lrec/print.h"

#include "lrec/builtin.h"
#include "lrec/layout.h"
#include "lrec/names.h"
#include "lrec/traverse.h"
#include "lrec/type_syntax.h"
#include "support/limits.h"
#include "support/match.h"

#include <llvm/ADT/ArrayRef.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace pcfc::lrec {
namespace {

constexpr std::size_t step = 2;
/// A definition with a larger type is left without an annotation.
constexpr std::size_t largest_definition_type = 400;

std::string_view scalar_name(TypeId scalar) {
  return std::array{"N", "Bool", "Int", "Unit"}.at(scalar.index);
}

/// Each function takes the indentation of the lines that its term continues on.
class Printer {
public:
  explicit Printer(const Program& program)
      : program_(program), names_(program), tree_sizes_(program.types.size(), 1) {
    for (std::uint32_t index = 0; index < program.types.size(); ++index)
      if (const Type type = program.types[TypeId{index}]; type.left.valid())
        tree_sizes_[TypeId{index}] = std::min(1 + tree_sizes_[type.left] + tree_sizes_[type.right],
                                              support::limits::type_nodes + 1);
  }

  std::string run() {
    for (const DefinitionId id : program_.definitions.ids())
      item([&] { definition(id); });
    for (const Result& each : program_.results)
      item([&] { result(each); });
    layout_.new_line(0);
    return layout_.take();
  }

private:
  enum class Last : std::uint8_t { nothing, one_line, many_lines };

  /// An item of many lines stands between blank ones.
  void item(llvm::function_ref<void()> write) {
    if (last_ != Last::nothing)
      layout_.new_line(0);
    if (last_ == Last::many_lines)
      layout_.new_line(0);
    if (layout_.try_on_one_line(write)) {
      last_ = Last::one_line;
      return;
    }
    if (last_ == Last::one_line)
      layout_.new_line(0);
    write();
    last_ = Last::many_lines;
  }

  void definition(DefinitionId id) {
    const TermId body = program_.definitions[id].body;
    layout_.write("def ");
    layout_.write(names_[id]);
    if (tree_sizes_[program_.type_of(body)] <= largest_definition_type) {
      layout_.write(" : ");
      type(program_.type_of(body), 2 * step);
    }
    layout_.write(" =");
    hanging(body, 0);
    layout_.write(";");
  }

  void result(const Result& result) {
    term(result.term, 0);
    if (tree_sizes_[result.annotation] <= support::limits::type_nodes) {
      layout_.gap(0);
      layout_.write(": ");
      type(result.annotation, step);
    }
    layout_.write(";");
  }

  void type(TypeId id, std::size_t indent) {
    write_type(program_.types, id, scalar_name, [&](std::string_view word) {
      if (word.starts_with(' ')) {
        word.remove_prefix(1);
        layout_.soft_gap(indent, word.size() + 1);
      }
      layout_.write(word);
      return true;
    });
  }

  void term(TermId id, std::size_t indent) {
    layout_.group([&] {
      std::visit([&](const auto& node) { this->layout(id, node, indent); },
                 program_.terms[id].node);
    });
  }

  [[nodiscard]] bool is_word(TermId id) const { return children(program_.terms[id].node).empty(); }

  void atom(TermId id, std::size_t indent) {
    if (is_word(id) || program_.as<Pair>(id) != nullptr) {
      term(id, indent);
      return;
    }
    layout_.write("(");
    term(id, indent + 1);
    layout_.write(")");
  }

  /// After `=`, `then` or `else`: on this line if it fits, or else indented on the next.
  /// An abstraction may open on this line.
  void hanging(TermId id, std::size_t indent) {
    if (layout_.try_after_space([&] { term(id, indent); }))
      return;
    if (program_.as<Lambda>(id) != nullptr &&
        layout_.try_after_space([&] { parameters(id, indent); }))
      id = body_of(id);
    layout_.gap(indent + step);
    term(id, indent + step);
  }

  void layout(TermId /*id*/, Use use, std::size_t /*indent*/) {
    layout_.write(names_[use.variable]);
  }
  void layout(TermId /*id*/, Numeral numeral, std::size_t /*indent*/) {
    layout_.write(program_.numerals[numeral.value].get_str());
  }
  void layout(TermId /*id*/, Reference reference, std::size_t /*indent*/) {
    layout_.write(names_[reference.definition]);
  }
  void layout(TermId /*id*/, Constant constant, std::size_t /*indent*/) {
    layout_.write(constant.format.valid() ? spell_put(program_.formats[constant.format])
                                          : std::string(info(constant.builtin).name));
  }

  void layout(TermId /*id*/, Successor successor, std::size_t indent) {
    layout_.write("S");
    arguments(successor.operand, indent);
  }

  void layout(TermId /*id*/, Rec rec, std::size_t indent) {
    layout_.write("rec");
    arguments({rec.counter, rec.base, rec.step, rec.update}, indent);
  }

  void layout(TermId id, Apply /*apply*/, std::size_t indent) {
    if (as_strict_let(program_, id)) {
      statements(id, indent);
      return;
    }
    const Spine call = spine(program_, id);
    atom(call.head, indent);
    arguments(call.arguments, indent, is_word(call.head));
  }

  /// After a word, the first argument and the words that follow it stay on the head's line if they
  /// fit, and a long abstraction may open there. Each other argument gets a line of its own.
  void arguments(llvm::ArrayRef<TermId> list, std::size_t indent, bool on_head_line = true) {
    for (const TermId& argument : list) {
      const auto write = [&] { atom(argument, indent + step); };
      if (on_head_line && (&argument == &list.front() || is_word(argument)) &&
          layout_.try_after_space(write))
        continue;
      const bool may_open = std::exchange(on_head_line, false);
      if (layout_.try_after_gap(indent + step, write))
        continue;
      if (!may_open || !opens(argument, indent + (&argument == &list.back() ? step : 2 * step))) {
        layout_.gap(indent + step);
        write();
      }
    }
  }

  /// Writes `(\x.` on this line and the body below it, if the term is an abstraction and that fits.
  bool opens(TermId id, std::size_t indent) {
    const bool fits = program_.as<Lambda>(id) != nullptr && layout_.try_after_space([&] {
      layout_.write("(");
      parameters(id, indent);
    });
    if (fits) {
      layout_.gap(indent);
      term(body_of(id), indent);
      layout_.write(")");
    }
    return fits;
  }

  void layout(TermId id, Lambda /*lambda*/, std::size_t indent) {
    parameters(id, indent + 2 * step);
    layout_.gap(indent + step);
    term(body_of(id), indent + step);
  }

  /// `\x y z.`
  void parameters(TermId id, std::size_t indent) {
    layout_.write("\\");
    for (const auto* lambda = program_.as<Lambda>(id); lambda != nullptr;) {
      layout_.write(names_[lambda->parameter]);
      lambda = program_.as<Lambda>(lambda->body);
      if (lambda != nullptr)
        layout_.soft_gap(indent, names_[lambda->parameter].size());
    }
    layout_.write(".");
  }

  [[nodiscard]] TermId body_of(TermId id) const {
    while (const auto* lambda = program_.as<Lambda>(id))
      id = lambda->body;
    return id;
  }

  void layout(TermId id, Pair /*pair*/, std::size_t indent) {
    layout_.write("<");
    while (const auto* pair = program_.as<Pair>(id)) {
      term(pair->first, indent + 1);
      layout_.write(",");
      id = pair->second;
      layout_.gap(indent + 1);
    }
    term(id, indent + 1);
    layout_.write(">");
  }

  void layout(TermId /*id*/, Branch branch, std::size_t indent) {
    layout_.write("ifz ");
    term(branch.test, indent + 2 * step);
    layout_.write(" then");
    hanging(branch.zero, indent);
    layout_.gap(indent);
    layout_.write("else");
    if (program_.as<Branch>(branch.positive) == nullptr) {
      hanging(branch.positive, indent);
      return;
    }
    layout_.write(" ");
    term(branch.positive, indent);
  }

  void layout(TermId id, support::OneOf<Let, LetPair, Copy, Erase> auto /*statement*/,
              std::size_t indent) {
    statements(id, indent);
  }

  /// A chain of `let`, `copy` and `erase` is flat: one to a line, and then the body.
  void statements(TermId rest, std::size_t indent) {
    for (TermId next = statement(rest, indent); next.valid() && !layout_.is_full();
         next = statement(rest, indent)) {
      rest = next;
      layout_.gap(indent);
    }
    if (!layout_.is_full())
      term(rest, indent);
  }

  // These write up to `in` and return the body.
  TermId statement(TermId id, std::size_t indent) {
    if (const std::optional<Let> let = as_strict_let(program_, id))
      return statement(*let, indent, "let !");
    return std::visit([&](const auto& node) { return this->statement(node, indent); },
                      program_.terms[id].node);
  }

  TermId statement(const Let& let, std::size_t indent, std::string_view keyword = "let ") {
    layout_.write(keyword);
    layout_.write(names_[let.variable]);
    equals(let.value, indent);
    return let.body;
  }

  TermId statement(const LetPair& outermost, std::size_t indent) {
    layout_.write("let <");
    const LetPair* last = nullptr;
    for (const LetPair* let = &outermost; let != nullptr; let = rest_of_tuple(program_, *let)) {
      layout_.write(names_[let->first]);
      layout_.write(",");
      layout_.soft_gap(indent + 2 * step, names_[let->first].size());
      last = let;
    }
    layout_.write(names_[last->second]);
    layout_.write(">");
    equals(outermost.subject, indent);
    return last->body;
  }

  TermId statement(const Copy& copy, std::size_t indent) {
    layout_.write("copy ");
    term(copy.subject, indent + 2 * step);
    layout_.write(" as ");
    layout_.write(names_[copy.first]);
    layout_.write(", ");
    layout_.write(names_[copy.second]);
    layout_.write(" in");
    return copy.body;
  }

  TermId statement(const Erase& erase, std::size_t indent) {
    layout_.write("erase ");
    term(erase.subject, indent + 2 * step);
    layout_.write(" in");
    return erase.body;
  }

  /// Any other term ends the chain.
  template <typename Other>
  static TermId statement(const Other& /*node*/, std::size_t /*indent*/) {
    return {};
  }

  void equals(TermId value, std::size_t indent) {
    layout_.write(" =");
    layout_.group([&] {
      hanging(value, indent);
      layout_.gap(indent);
      layout_.write("in");
    });
  }

  const Program& program_;
  Names names_;
  /// The nodes of each type as a tree, counted up to just past the limit.
  support::IdVector<TypeId, std::size_t> tree_sizes_;
  Layout layout_;
  Last last_ = Last::nothing;
};

} // namespace

std::string print(const Program& program) {
  return Printer(program).run();
}

std::string print_type(const Types& types, TypeId type, std::size_t length) {
  return type_to_string(types, type, scalar_name, length);
}

} // namespace pcfc::lrec
