#include "optimize/context.h"

#include "plain/traverse.h"

#include <array>
#include <utility>

namespace pcfc::optimize {
namespace {

constexpr std::array rule_names{"inline-call",      "known-closure",   "known-pair",
                                "known-test",       "test-of-test",    "split-of-test",
                                "expand-power",     "fold-arithmetic", "name-constant",
                                "raise-arity",      "untie",           "specialize-closure",
                                "specialize-call",  "drop-parameter",  "constant-parameter",
                                "unpack-parameter", "unpack-argument", "speculate",
                                "merge-zero-case",  "drop-seq",        "solve-recurrence",
                                "solve-race",       "flatten",         "black-hole",
                                "count-up",         "inline-guards",   "accumulate",
                                "merge-calls",      "unroll",          "share"};
static_assert(rule_names.size() == static_cast<std::size_t>(Rule::share) + 1);

/// Compile time grows with the size of the code, so the code may grow only by a constant factor.
constexpr std::size_t least_budget = 1'500;
constexpr std::size_t budget_per_node = 2;

bool holds_function(const lrec::Types& types, lrec::TypeId root) {
  llvm::DenseSet<lrec::TypeId> seen;
  for (llvm::SmallVector<lrec::TypeId> waiting{root}; !waiting.empty();) {
    const lrec::TypeId type = waiting.pop_back_val();
    if (types[type].kind == lrec::TypeKind::arrow)
      return true;
    if (types[type].kind == lrec::TypeKind::tensor && seen.insert(type).second)
      waiting.append({types[type].left, types[type].right});
  }
  return false;
}

} // namespace

Context::Context(Program& program, Report& report)
    : program(program), report(report), effects(program), budget_(least_budget) {
  for (const char* const name : rule_names)
    report.rules.try_emplace(name);
  for (const Function& function : program.functions)
    budget_ += budget_per_node * size(function.body);
  for (const Result& result : program.results) {
    entries_.insert(result.entry);
    lrec::TypeId printed = result.annotation;
    for (std::size_t left = program.arity(result.entry); left > 0; --left)
      printed = program.types[printed].right;
    prints_functions |= holds_function(program.types, printed);
  }
}

void Context::count(Rule rule) {
  ++report.rules.find(rule_names.at(static_cast<std::size_t>(rule)))->second;
}

void Context::remark(support::Span span, std::string message) {
  report.remarks.remark(span, std::move(message));
}

bool Context::spend(std::size_t nodes) {
  if (nodes > budget_)
    return false;
  budget_ -= nodes;
  return true;
}

std::vector<FunctionId> Context::pure_functions(const CallGraph& graph) const {
  std::vector<FunctionId> functions = graph.order();
  std::erase_if(functions, [&](FunctionId function) { return effects.prints(function); });
  return functions;
}

bool Context::rewrite_pure_functions(
    const CallGraph& graph, llvm::function_ref<const Expr*(FunctionId, const Expr*)> rewrite) {
  bool changed = false;
  for (const FunctionId function : pure_functions(graph)) {
    const Expr* const body = rewrite(function, program.functions[function].body);
    changed |= std::exchange(program.functions[function].body, body) != body;
  }
  return changed;
}

bool Context::is_entry(FunctionId function) const {
  return entries_.contains(function);
}

} // namespace pcfc::optimize
