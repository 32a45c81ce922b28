// Converts the plain form back to L_rec, so that the optimiser's output can be verified and run.
#include "plain/convert/convert.h"

#include "lrec/program.h"
#include "plain/analysis/call_graph.h"
#include "plain/analysis/flow.h"
#include "support/failure.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::plain {
namespace {

using lrec::TermId;
using support::Span;

/// Writes terms whose variables may occur any number of times. linearize then makes them linear.
class Writer {
public:
  explicit Writer(const Program& program)
      : program_(program), graph_(program), flow_(program, graph_),
        variables_(program.locals.size()), functions_(program.functions.size()) {
    out_.types = program.types;
  }

  lrec::Program write_program() && {
    llvm::DenseSet<FunctionId> entries;
    for (const Result& result : program_.results)
      entries.insert(result.entry);
    for (const CallGraph::Group& group : graph_.groups()) {
      if (graph_.is_recursive(group.front()))
        write_recursive(group);
      else if (!entries.contains(group.front()))
        define(group.front(), write_function(group.front()));
    }
    for (const Result& result : program_.results)
      out_.results.push_back({write_function(result.entry), result.annotation});
    return std::move(out_);
  }

private:
  lrec::Reference define(Label label, TermId body) {
    return {out_.definitions.add({label.name.str(), body, label.span})};
  }
  void define(FunctionId function, TermId body) {
    functions_[function] = define(program_.functions[function].label, body);
  }

  // def group = Y (\p. let <f, rest> = unpack p in let <g, h> = unpack rest in <…, <…, …>>);
  // and then a definition for each member.
  void write_recursive(const CallGraph::Group& group) {
    const Label label = program_.functions[group.front()].label;
    llvm::SmallVector<lrec::VariableId> members;
    for (const FunctionId function : group) {
      members.push_back(variable(program_.functions[function].label, type_of(function)));
      functions_[function] = lrec::Use{members.back()};
    }
    TermId tuple = write_function(group.back());
    for (const FunctionId function : llvm::reverse(llvm::drop_end(group)))
      tuple = out_.add(lrec::Pair{write_function(function), tuple}, label.span);
    lrec::VariableId rest = members.back();
    for (const lrec::VariableId member : llvm::reverse(llvm::drop_end(members))) {
      const TypeId type = out_.types.tensor(out_.variables[member].type, out_.variables[rest].type);
      const lrec::VariableId whole = variable({"group", label.span}, type);
      const TermId subject =
          out_.add_call(Builtin::unpack, out_.add(lrec::Use{whole}), type, label.span);
      tuple = out_.add(lrec::LetPair{member, rest, subject, tuple}, label.span);
      rest = whole;
    }
    TermId remaining =
        out_.add_call(Builtin::fixpoint, out_.add(lrec::Lambda{rest, tuple}, label.span),
                      out_.type_of(tuple), label.span);

    for (const FunctionId function : llvm::drop_end(group)) {
      const lrec::Type parts = out_.types[out_.type_of(remaining)];
      const lrec::Reference whole = define({"group", label.span}, remaining);
      define(function, out_.add_call(Builtin::fst, out_.add(whole), parts.left, label.span));
      remaining = out_.add_call(Builtin::snd, out_.add(whole), parts.right, label.span);
    }
    define(group.back(), remaining);
  }

  TermId write_function(FunctionId id) {
    const Function& function = program_.functions[id];
    for (const LocalId parameter : function.parameters)
      declare(parameter);
    TermId term = write(function.body);
    for (const LocalId parameter : llvm::reverse(function.parameters))
      term = out_.add(lrec::Lambda{variables_[parameter], term}, function.label.span);
    return term;
  }

  TermId write(const Expr* expr) {
    return std::visit([&](const auto& node) { return write(node, expr); }, expr->node);
  }

  TermId write(Local local, const Expr* expr) {
    return out_.add(lrec::Use{variables_[local.id]}, expr->span);
  }
  TermId write(Number number, const Expr* expr) {
    return out_.add_numeral(*number.value, expr->span);
  }
  TermId write(const Call& call, const Expr* expr) {
    return apply(out_.add(functions_[call.callee], expr->span), call.arguments, expr->span);
  }
  TermId write(const Apply& node, const Expr* expr) {
    return apply(write(node.function), node.arguments, expr->span);
  }
  TermId write(const Knot& knot, const Expr* expr) {
    return out_.add_call(Builtin::fixpoint, write(knot.functional), type_of(flow_.of(expr)),
                         expr->span);
  }
  TermId write(const Put& put, const Expr* expr) {
    return out_.add_put(program_.formats[put.format], write(put.operand), expr->span);
  }

  TermId write(const Let& let, const Expr* expr) {
    if (const Expr* const body = expr->strict_let_body();
        body != nullptr && program_.has_strict_lets) {
      const lrec::VariableId name = declare(let.local);
      const TermId value = write(let.value);
      return out_.add_strict_let(name, value, write(body), expr->span);
    }
    return out_.add(lrec::Let{declare(let.local), write(let.value), write(let.body)}, expr->span);
  }
  TermId write(const Pair& pair, const Expr* expr) {
    return out_.add(lrec::Pair{write(pair.first), write(pair.second)}, expr->span);
  }
  TermId write(const Split& split, const Expr* expr) {
    return out_.add(lrec::LetPair{declare(split.first), declare(split.second), write(split.subject),
                                  write(split.body)},
                    expr->span);
  }
  TermId write(const If& branch, const Expr* expr) {
    return out_.add(lrec::Branch{write(branch.test), write(branch.zero), write(branch.positive)},
                    expr->span);
  }
  TermId write(const Arithmetic& node, const Expr* expr) {
    return out_.add_call(info(node.op).builtin, {write(node.left), write(node.right)},
                         lrec::Types::number, expr->span);
  }

  // let !_ = subject in body, or else let rest = body in ifz subject then rest else rest
  TermId write(const Seq& seq, const Expr* expr) {
    const TermId body = write(seq.body);
    if (program_.has_strict_lets)
      return out_.add_strict_let(variable({"_", expr->span}, lrec::Types::number),
                                 write(seq.subject), body, expr->span);
    const lrec::VariableId rest = variable({"rest", expr->span}, out_.type_of(body));
    const lrec::Branch test{write(seq.subject), out_.add(lrec::Use{rest}),
                            out_.add(lrec::Use{rest})};
    return out_.add(lrec::Let{rest, body, out_.add(test, expr->span)}, expr->span);
  }

  TermId write(const LazyNumber& node, const Expr* expr) {
    const TermId operand = write(node.operand);
    const Span span = expr->span;
    switch (node.op) {
    case LazyOperator::successor: return out_.add(lrec::Successor{operand}, span);
    case LazyOperator::succ:
      return out_.add_call(Builtin::succ, operand, lrec::Types::number, span);
    case LazyOperator::finish:
      return out_.add_call(Builtin::add, {operand, out_.add_numeral(0)}, lrec::Types::number, span);
    case LazyOperator::peel: {
      const lrec::VariableId rest = variable({"rest", span}, lrec::Types::number);
      const lrec::Lambda inner{variable({"_", span}, lrec::Types::number),
                               out_.add(lrec::Use{rest})};
      const TermId step = out_.add(lrec::Lambda{rest, out_.add(inner, span)}, span);
      return out_.add_call(Builtin::natrec, {operand, out_.add_numeral(0), step},
                           lrec::Types::number, span);
    }
    }
    support::bug("an unknown operator");
  }

  // Y (\x. x)
  TermId write(Diverge /*diverge*/, const Expr* expr) {
    const TypeId type = type_of(flow_.of(expr));
    const lrec::VariableId self = variable({"x", expr->span}, type);
    return out_.add_call(Builtin::fixpoint,
                         out_.add(lrec::Lambda{self, out_.add(lrec::Use{self})}, expr->span), type,
                         expr->span);
  }

  TermId apply(TermId function, Exprs arguments, Span span) {
    for (const Expr* const argument : arguments)
      function = out_.add(lrec::Apply{function, write(argument)}, span);
    return function;
  }

  lrec::VariableId variable(Label label, TypeId type) {
    return out_.variables.add({label.name.str(), type, label.span});
  }

  lrec::VariableId declare(LocalId local) {
    return variables_[local] = variable(program_.locals[local], type_of(flow_.of(local)));
  }

  TypeId type_of(FunctionId function) {
    TypeId type = type_of(flow_.result_of(function));
    for (const LocalId parameter : llvm::reverse(program_.functions[function].parameters))
      type = out_.types.arrow(type_of(flow_.of(parameter)), type);
    return type;
  }

  TypeId type_of(ClassId id) {
    const Class& contents = flow_[id];
    if (contents.sort == Sort::number)
      return lrec::Types::number;
    if (const TypeId known = types_.lookup(id); known.valid())
      return known;
    const TypeId left = type_of(contents.left);
    const TypeId right = type_of(contents.right);
    return types_[id] = contents.sort == Sort::function ? out_.types.arrow(left, right)
                                                        : out_.types.tensor(left, right);
  }

  const Program& program_;
  const CallGraph graph_;
  const Flow flow_;
  lrec::Program out_;
  support::IdVector<LocalId, lrec::VariableId> variables_;
  /// The term that names each function: a variable inside its own group, and elsewhere a
  /// definition.
  support::IdVector<FunctionId, lrec::Node> functions_;
  llvm::DenseMap<ClassId, TypeId> types_;
};

} // namespace

lrec::Program to_linear(const Program& program) {
  lrec::Program linear = Writer(program).write_program();
  linearize(linear);
  return linear;
}

} // namespace pcfc::plain
