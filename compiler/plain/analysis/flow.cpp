#include "plain/analysis/flow.h"

#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <utility>

namespace pcfc::plain {
namespace {

constexpr ClassId numbers{0};

/// An expression whose kind shows that it is a number needs no entry in `exprs_`.
bool is_evidently_number(const Expr* expr) {
  return expr->is<Number>() || expr->is<Arithmetic>() || expr->is<LazyNumber>() || expr->is<Put>();
}

} // namespace

class Flow::Inference {
public:
  Inference(Flow& flow, const Program& program) : flow_(flow), program_(program) { fresh(); }

  void infer_function(FunctionId function) {
    unify(known(flow_.results_[function]), infer(program_.functions[function].body));
    for (const LocalId parameter : program_.functions[function].parameters)
      known(flow_.locals_[parameter]);
  }

  void impose_annotation(const Result& result) {
    llvm::DenseMap<TypeId, ClassId> classes;
    unify(remainder(result.entry, 0), from_type(result.annotation, classes));
  }

  ClassId root(ClassId type) {
    while (flow_.roots_[type] != type)
      type = flow_.roots_[type] = flow_.roots_[flow_.roots_[type]];
    return type;
  }

  /// The class of each applied function, and the number of its arguments.
  std::vector<std::pair<ClassId, std::size_t>> applications;

private:
  ClassId fresh(Class contents = {}) {
    const ClassId type = flow_.classes_.add(contents);
    return flow_.roots_.add(type);
  }

  ClassId known(ClassId& slot) { return slot.valid() ? slot : slot = fresh(); }

  /// Whether the class `type` is still unconstrained, like an unbound type variable.
  bool is_open(ClassId type) {
    return type != numbers && flow_.classes_[type].sort == Sort::number;
  }

  void unify(ClassId first, ClassId second) {
    llvm::SmallVector<std::pair<ClassId, ClassId>> waiting{{first, second}};
    while (!waiting.empty()) {
      ClassId merged = root(waiting.back().first);
      ClassId kept = root(waiting.pop_back_val().second);
      if (merged == kept)
        continue;
      if (is_open(kept))
        std::swap(merged, kept);
      flow_.roots_[merged] = kept;
      if (is_open(merged))
        continue;
      const Class& one = flow_.classes_[merged];
      const Class& other = flow_.classes_[kept];
      if (one.sort != other.sort)
        support::bug("the plain form is ill typed");
      waiting.append({{one.left, other.left}, {one.right, other.right}});
    }
  }

  ClassId from_type(TypeId type, llvm::DenseMap<TypeId, ClassId>& classes) {
    if (program_.types.is_number(type))
      return numbers;
    if (const ClassId made = classes.lookup(type); made.valid())
      return made;
    const lrec::Type parts = program_.types[type];
    const ClassId made = fresh({parts.kind == lrec::TypeKind::arrow ? Sort::function : Sort::pair,
                                from_type(parts.left, classes), from_type(parts.right, classes)});
    return classes[type] = made;
  }

  /// The class of `function` applied to `supplied` arguments. Each call makes fresh function
  /// classes, so that two closures of one function need not share a class.
  ClassId remainder(FunctionId function, std::size_t supplied) {
    ClassId type = known(flow_.results_[function]);
    const auto& parameters = program_.functions[function].parameters;
    for (const LocalId parameter : llvm::reverse(llvm::drop_begin(parameters, supplied)))
      type = fresh({Sort::function, known(flow_.locals_[parameter]), type});
    return type;
  }

  ClassId infer(const Expr* expr) {
    const ClassId type = std::visit([&](const auto& node) { return infer_node(node); }, expr->node);
    if (!expr->is<Local>() && !is_evidently_number(expr))
      unify(flow_.exprs_.try_emplace(expr, type).first->second, type);
    return type;
  }

  ClassId infer_number(const Expr* expr) {
    unify(infer(expr), numbers);
    return numbers;
  }

  ClassId infer_node(Local local) { return known(flow_.locals_[local.id]); }
  static ClassId infer_node(Number /*number*/) { return numbers; }
  ClassId infer_node(Diverge /*diverge*/) { return fresh(); }
  ClassId infer_node(const LazyNumber& node) { return infer_number(node.operand); }

  ClassId infer_node(const Put& node) { return infer_number(node.operand); }

  ClassId infer_node(const Arithmetic& node) {
    infer_number(node.left);
    return infer_number(node.right);
  }

  ClassId infer_node(const Call& call) {
    for (const auto [argument, parameter] :
         llvm::zip(call.arguments, program_.functions[call.callee].parameters))
      unify(infer(argument), known(flow_.locals_[parameter]));
    const auto supplied = static_cast<std::uint32_t>(call.arguments.size());
    const ClassId type = remainder(call.callee, supplied);
    if (supplied < program_.arity(call.callee))
      flow_.closures_.push_back({call.callee, supplied, type});
    return type;
  }

  ClassId infer_node(const Apply& apply) {
    const ClassId result = fresh();
    ClassId type = result;
    for (const Expr* const argument : llvm::reverse(apply.arguments))
      type = fresh({Sort::function, infer(argument), type});
    unify(infer(apply.function), type);
    applications.emplace_back(type, apply.arguments.size());
    return result;
  }

  ClassId infer_node(const Knot& knot) {
    const ClassId result = fresh();
    const ClassId type = fresh({Sort::function, result, result});
    unify(infer(knot.functional), type);
    applications.emplace_back(type, 1);
    return result;
  }

  ClassId infer_node(const Let& let) {
    unify(infer(let.value), known(flow_.locals_[let.local]));
    return infer(let.body);
  }

  ClassId infer_node(const Pair& pair) {
    return fresh({Sort::pair, infer(pair.first), infer(pair.second)});
  }

  ClassId infer_node(const Split& split) {
    const ClassId type =
        fresh({Sort::pair, known(flow_.locals_[split.first]), known(flow_.locals_[split.second])});
    unify(infer(split.subject), type);
    return infer(split.body);
  }

  ClassId infer_node(const Seq& seq) {
    infer_number(seq.subject);
    return infer(seq.body);
  }

  ClassId infer_node(const If& branch) {
    infer_number(branch.test);
    const ClassId type = infer(branch.zero);
    unify(infer(branch.positive), type);
    return type;
  }

  Flow& flow_;
  const Program& program_;
};

Flow::Flow(const Program& program, const CallGraph& graph)
    : locals_(program.locals.size()), results_(program.functions.size()) {
  Inference inference(*this, program);
  for (const FunctionId function : graph.order())
    inference.infer_function(function);
  for (const Result& result : program.results)
    inference.impose_annotation(result);

  for (const ClassId type : classes_.ids())
    roots_[type] = inference.root(type);
  point_at_roots();
  for (const auto& [type, arguments] : inference.applications)
    limit_arity(roots_[type], arguments);
  for (const ClosureSite& site : closures_)
    limit_arity(site.type, program.arity(site.function) - site.supplied);
}

void Flow::point_at_roots() {
  for (Class& contents : classes_) {
    if (contents.sort != Sort::number) {
      contents.left = roots_[contents.left];
      contents.right = roots_[contents.right];
    }
  }
  for (ClosureSite& site : closures_)
    site.type = roots_[site.type];
}

void Flow::limit_arity(ClassId type, std::size_t arguments) {
  for (; arguments > 0; --arguments, type = classes_[type].right)
    classes_[type].arity = std::min<std::size_t>(classes_[type].arity, arguments);
}

ClassId Flow::of(const Expr* expr) const {
  if (const auto* const local = expr->as<Local>())
    return of(local->id);
  if (is_evidently_number(expr))
    return numbers;
  const ClassId type = exprs_.lookup(expr);
  support::ensure(type.valid(), "the flow analysis has seen this expression");
  return roots_[type];
}

ClassId Flow::after(ClassId type, std::size_t arguments) const {
  for (; arguments > 0; --arguments)
    type = classes_[type].right;
  return type;
}

} // namespace pcfc::plain
