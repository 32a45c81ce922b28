#include "plain/print.h"

#include "lrec/layout.h"
#include "lrec/print.h"
#include "plain/traverse.h"
#include "support/match.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>

namespace pcfc::plain {
namespace {

/// Labels may repeat. The second `f` is `f#2`, and so on, which is no name in any source language.
class Namer {
public:
  std::string operator()(llvm::StringRef label) {
    const unsigned count = ++counts_[label];
    return count == 1 ? label.str() : fmt::format("{}#{}", label.str(), count);
  }

private:
  llvm::StringMap<unsigned> counts_;
};

/// In each method, `indent` is the indentation of the expression's second and later lines.
class PlainPrinter {
public:
  PlainPrinter(const Program& program, const Strictness& strictness)
      : program_(program), strictness_(strictness), functions_(program.functions.size()),
        locals_(program.locals.size()) {}

  std::string run() && {
    const CallGraph graph(program_);
    Namer namer;
    for (const FunctionId function : graph.order())
      functions_[function] = namer(program_.functions[function].label.name);
    for (const FunctionId function : graph.order())
      write_function(function);
    for (const Result& result : program_.results) {
      layout_.write(fmt::format("print {} : {}", functions_[result.entry],
                                lrec::print_type(program_.types, result.annotation)));
      layout_.new_line(0);
    }
    return layout_.take();
  }

private:
  static constexpr std::size_t step = 2;

  void write_function(FunctionId id) {
    const Function& function = program_.functions[id];
    local_namer_ = {};
    layout_.write((function.parameters.empty() ? "const " : "fun ") + functions_[id]);
    for (const auto [position, parameter] : llvm::enumerate(function.parameters))
      layout_.write(" " + declare(parameter, strictness_.is_strict(function, position)));
    layout_.write(" =");
    hanging(function.body, 0);
    layout_.new_line(0);
    layout_.new_line(0);
  }

  /// The layout may try a line twice, so a local that already has a name keeps that name.
  std::string declare(LocalId local, bool is_strict) {
    if (locals_[local].empty())
      locals_[local] = local_namer_(program_.locals[local].name);
    return (is_strict ? "!" : "") + locals_[local];
  }

  std::string declare(const Expr* binder, std::size_t position) {
    return declare(binders(binder)[position], strictness_.is_strict(binder, position));
  }

  void write(const Expr* expr, std::size_t indent) {
    layout_.group([&] { layout(expr, indent); });
  }

  void layout(const Expr* expr, std::size_t indent) {
    support::match(
        expr->node, [&](Local local) { layout_.write(locals_[local.id]); },
        [&](Number number) { layout_.write(number.value->get_str()); },
        [&](Diverge) { layout_.write("diverge"); },
        [&](const Call& call) {
          const char* const kind = program_.is_closure(expr) ? "closure " : "call ";
          application(kind + functions_[call.callee], expr, indent);
        },
        [&](const Apply&) { application("apply", expr, indent); },
        [&](const Knot&) { application("knot", expr, indent); },
        [&](const Arithmetic& node) { application(name_of(node.op), expr, indent); },
        [&](const LazyNumber& node) { application(name_of(node.op), expr, indent); },
        [&](const Put& put) { application(spell_put(program_.formats[put.format]), expr, indent); },
        [&](const Pair& pair) {
          layout_.write("<");
          write(pair.first, indent + 1);
          layout_.write(",");
          layout_.gap(indent + 1);
          write(pair.second, indent + 1);
          layout_.write(">");
        },
        [&](const Let&) { statement("let " + declare(expr, 0) + " =", expr, indent); },
        [&](const Split&) {
          const std::string first = declare(expr, 0);
          statement(fmt::format("let <{}, {}> =", first, declare(expr, 1)), expr, indent);
        },
        [&](const Seq&) { statement("seq", expr, indent); },
        [&](const If& branch) {
          layout_.write("ifz ");
          write(branch.test, indent + (2 * step));
          layout_.write(" then");
          hanging(branch.zero, indent);
          layout_.gap(indent);
          layout_.write("else");
          hanging(branch.positive, indent);
        });
  }

  void application(std::string_view head, const Expr* expr, std::size_t indent) {
    layout_.write(head);
    for (const Expr* const argument : children(expr)) {
      const bool is_word = children(argument).empty() && !argument->is<Call>();
      const bool needs_brackets = !is_word && !argument->is<Pair>();
      layout_.gap(indent + step);
      layout_.write(needs_brackets ? "(" : "");
      write(argument, indent + step + 1);
      layout_.write(needs_brackets ? ")" : "");
    }
  }

  void statement(std::string_view start, const Expr* expr, std::size_t indent) {
    const ExprVector parts = children(expr);
    layout_.write(start);
    hanging(parts.front(), indent);
    layout_.write(" in");
    layout_.gap(indent);
    write(parts.back(), indent);
  }

  /// Writes `expr` on the current line if it fits, or else indented on the next line.
  void hanging(const Expr* expr, std::size_t indent) {
    if (layout_.try_after_space([&] { write(expr, indent); }))
      return;
    layout_.gap(indent + step);
    write(expr, indent + step);
  }

  const Program& program_;
  const Strictness& strictness_;
  support::IdVector<FunctionId, std::string> functions_;
  support::IdVector<LocalId, std::string> locals_;
  Namer local_namer_;
  lrec::Layout layout_;
};

} // namespace

std::string print(const Program& program, const Strictness& strictness) {
  return PlainPrinter(program, strictness).run();
}

} // namespace pcfc::plain
