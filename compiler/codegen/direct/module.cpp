// The module of the direct back end.
#include "codegen/build_module.h"
#include "codegen/describe.h"
#include "codegen/direct/function_emitter.h"

namespace pcfc::codegen {
namespace {

Description describe(DirectUnit& unit) {
  const lower::Program& program = unit.program();
  Description description{
      .types = program.types, .has_signed_words = unit.has_signed_words(), .calls = unit.calls()};
  for (const auto& [entry, annotation] : program.results)
    description.results.push_back({annotation, program.functions[entry].parameters.size()});

  // Code that only a switch calls stays out of the shape table, so LLVM can delete it once inlined.
  support::IdVector<lower::ShapeId, bool> is_switched(program.shapes.size());
  for (const auto& [type, shapes] : program.closures)
    for (const lower::ShapeId id : shapes)
      is_switched[id] = unit.dispatches_by_switch(type);
  for (const lower::ShapeId id : program.shapes.ids()) {
    const lower::Shape& shape = program.shapes[id];
    const auto listed = [&](lower::FunctionId code) {
      return code.valid() && !is_switched[id] ? unit.callee(code, Version::general) : nullptr;
    };
    description.shapes.push_back({listed(shape.code), listed(shape.borrowing_code), shape.fields});
    if (shape.kind == lower::ShapeKind::definition)
      description.definitions.push_back(unit.static_object(unit.layout_of(id)));
  }
  return description;
}

} // namespace

void build_module(const lower::Program& program, llvm::Module& module, const Options& options,
                  DebugInfo* debug) {
  DirectUnit unit(program, module, options, debug);
  const Forcers forcers =
      define_forcers(unit, program.has_knots ? unit.loop_messages_of_shapes() : nullptr);
  define_main(
      unit, describe(unit), options,
      [&](Builder& builder, std::size_t result, const Values& arguments) {
        return unit.call(builder, unit.callee(program.results[result].entry, Version::general),
                         arguments);
      },
      [&](Builder& builder, llvm::Value* value) {
        return unit.call(builder, forcers.taking, value);
      });
  while (!unit.waiting.empty()) {
    const auto [id, version] = unit.waiting.pop_back_val();
    FunctionEmitter(unit, forcers, id, version).emit_function();
  }
}

} // namespace pcfc::codegen
