#include "lower/program_builder.h"

#include "lower/function_builder.h"
#include "lower/passes.h"
#include "plain/traverse.h"

#include <utility>

namespace pcfc::lower {

Program ProgramBuilder::build() && {
  const plain::Program& program = known.program;
  llvm::DenseSet<plain::FunctionId> entries;
  for (const plain::Result& result : program.results)
    entries.insert(result.entry);
  llvm::DenseMap<plain::FunctionId, std::uint32_t> closures;
  for (const plain::ClosureSite& site : known.flow.closures())
    ++closures[site.function];
  const auto is_called = [&](plain::FunctionId source) {
    return !entries.contains(source) &&
           !(is_inlined(source) && closures.lookup(source) == known.graph.references(source));
  };

  for (const plain::FunctionId source : known.graph.order()) {
    find_join_points(program.functions[source].body, joins_);
    if (!is_called(source))
      continue;
    const FunctionId code = functions_[source] = out_.functions.add({});
    if (program.arity(source) == 0)
      definitions_[source] = add_shape({.kind = ShapeKind::definition, .code = code});
  }
  for (const plain::FunctionId source : known.graph.order()) {
    if (!is_called(source))
      continue;
    FunctionBuilder builder(*this, source);
    Function code = program.arity(source) == 0 ? builder.build_definition(source)
                                               : builder.build_function(source);
    out_.functions[function(source)] = std::move(code);
  }
  for (const plain::Result& result : program.results) {
    Function code = FunctionBuilder(*this, result.entry).build_result(result.entry);
    out_.results.push_back({out_.functions.add(std::move(code)), result.annotation});
  }
  while (!closures_without_code_.empty()) {
    const auto [shape, site] = closures_without_code_.back();
    closures_without_code_.pop_back();
    Function code = FunctionBuilder(*this, site.function).build_closure(shape, site);
    out_.shapes[shape].code = out_.functions.add(std::move(code));
  }
  out_.types = program.types;
  out_.formats = program.formats;
  return std::move(out_);
}

bool ProgramBuilder::is_inlined(plain::FunctionId source) const {
  constexpr std::size_t largest_inlined = 64;
  return known.inlines_closures &&
         plain::is_smaller_than(largest_inlined, known.program.functions[source].body);
}

ShapeId ProgramBuilder::closure(plain::ClosureSite site) {
  const auto [entry, is_new] = closures_.try_emplace({site.function, site.supplied, site.type});
  if (is_new) {
    entry->second = add_shape({.kind = ShapeKind::closure, .fields = site.supplied});
    out_.closures[site.type].push_back(entry->second);
    closures_without_code_.emplace_back(entry->second, site);
  }
  return entry->second;
}

void ProgramBuilder::finish_thunk(ShapeId id, Shape shape, Function code) {
  if (!shape.is_for_deep_stack)
    remarks_.remark(code.span, shape.formula.valid()
                                   ? "a thunk remains here, but only if an operand is not "
                                     "already a small number"
                                   : "a thunk remains here: this value may not be needed");
  shape.code = out_.functions.add(std::move(code));
  out_.shapes[id] = shape;
}

NumberId ProgramBuilder::number(const support::Natural* value) {
  const auto [entry, is_new] = numbers_.try_emplace(value);
  if (is_new)
    entry->second = out_.numbers.add(*value);
  return entry->second;
}

} // namespace pcfc::lower
