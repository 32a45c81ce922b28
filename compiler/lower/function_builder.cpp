#include "lower/function_builder.h"

#include "lower/formula.h"
#include "plain/analysis/evaluation.h"
#include "support/failure.h"

#include <llvm/ADT/STLExtras.h>

#include <functional>
#include <memory>
#include <utility>

namespace pcfc::lower {

FunctionBuilder::FunctionBuilder(ProgramBuilder& program, plain::Label label, Heat heat)
    : program_(program), source_(program.known.program), flow_(program.known.flow),
      strictness_(program.known.strictness),
      function_{.name = label.name.str(), .span = label.span, .heat = heat}, span_(label.span) {
  function_.blocks.add({});
}

FunctionBuilder::FunctionBuilder(ProgramBuilder& program, plain::FunctionId source)
    : FunctionBuilder(program, program.known.program.functions[source].label,
                      program.heats[source]) {
  owner_ = source;
  waits_for_recursion_ =
      program.known.graph.waits_for_recursion(source, source_.functions[source].body);
}

FunctionBuilder::FunctionBuilder(FunctionBuilder& enclosing, support::Span span)
    : FunctionBuilder(enclosing.program_,
                      {llvm::StringRef(enclosing.function_.name).split('.').first, span},
                      enclosing.lacks_room_ ? Heat::once : enclosing.function_.heat) {
  owner_ = enclosing.owner_;
  waits_for_recursion_ = enclosing.waits_for_recursion_;
  lacks_room_ = enclosing.lacks_room_;
  enclosing_ = &enclosing;
}

Function FunctionBuilder::build_function(plain::FunctionId source) {
  const plain::Function& code = source_.functions[source];
  for (const auto [position, parameter] : llvm::enumerate(code.parameters))
    function_.parameters.push_back(add_parameter(parameter, strictness_.is_strict(code, position)));
  function_.results = width_of(flow_.result_of(source));
  finish(source_.functions[source].body, {.type = flow_.result_of(source)});
  return complete();
}

Function FunctionBuilder::build_result(plain::FunctionId source) {
  for (const plain::LocalId parameter : source_.functions[source].parameters)
    function_.parameters.push_back(add_parameter(parameter, /*is_strict=*/true));
  finish(source_.functions[source].body, {.type = flow_.result_of(source), .is_boxed = true});
  return complete();
}

Function FunctionBuilder::build_definition(plain::FunctionId source) {
  function_.is_entry = true;
  function_.parameters = {add_register(Content::object)};
  emit({.operation = Enter{program_.definition(source)}, .operands = function_.parameters});
  return build_result(source);
}

// A closure's code calls `site.function` on the fields and the new arguments. If those are still
// too few, the code returns another partial application.
Function FunctionBuilder::build_closure(ShapeId shape, plain::ClosureSite site) {
  const auto& parameters = source_.functions[site.function].parameters;
  const unsigned arity = flow_[site.type].arity;
  const ClassId result = flow_.after(site.type, arity);
  function_.name += ".closure";
  function_.is_entry = true;
  function_.results = width_of(result);
  function_.parameters = {add_register(Content::object)};

  Registers fields;
  for (unsigned index = 0; index < site.supplied; ++index)
    fields.push_back(add_parameter(parameters[index], /*is_strict=*/false));
  emit({.operation = Enter{shape}, .results = fields, .operands = function_.parameters});
  for (unsigned index = 0; index < arity; ++index) {
    const Holder slot = program_.known.values.of(flow_.after(site.type, index), 0);
    function_.parameters.push_back(add_parameter(
        parameters[site.supplied + index],
        strictness_.is_strict(site.type, index) && !program_.known.values.is_on_tail_cycle(slot)));
  }

  const unsigned supplied = site.supplied + arity;
  const bool is_full = supplied == parameters.size();
  Registers operands;
  for (std::size_t position = 0; position < supplied; ++position) {
    const plain::LocalId parameter = parameters[position];
    const bool is_strict =
        is_full && strictness_.is_strict(source_.functions[site.function], position);
    if (is_strict && program_.known.values.is_on_tail_cycle(plain::ValueFlow::of(parameter))) {
      const Expr use{plain::Local{parameter}, span_};
      bind(parameter, evaluate_if_room(&use));
    } else if (is_strict) {
      force_local(parameter);
    }
    operands.push_back(boxed(parameter));
  }
  const Exit exit{.type = result};
  if (is_full && program_.is_inlined(site.function))
    finish(source_.functions[site.function].body, exit);
  else if (is_full)
    call(Call{program_.function(site.function)}, operands, result, &exit);
  else
    leave({.whole = make_closure({site.function, supplied, result}, operands)}, exit);
  return complete();
}

RegisterId FunctionBuilder::make_closure(plain::ClosureSite site, Registers fields) {
  const ShapeId shape = program_.closure(site);
  if (fields.empty())
    return emit(Static{shape}, Content::object);
  return emit(Allocate{shape}, Content::object, std::move(fields));
}

void FunctionBuilder::start_thunk(ShapeId shape) {
  function_.name += ".thunk";
  function_.is_entry = true;
  function_.parameters = {add_register(Content::object)};
  emit({.operation = Enter{shape}, .operands = function_.parameters});
}

// The thunk's code is built before its allocation, since building finds the locals to capture.
RegisterId FunctionBuilder::make_thunk(const Expr* expr) {
  const ShapeId shape = program_.add_shape({});
  const auto thunk = std::make_unique<FunctionBuilder>(*this, expr->span);
  thunk->start_thunk(shape);
  thunk->finish(expr, {.type = flow_.of(expr), .is_boxed = true});
  thunk->function_.blocks[{0}].instructions.front().results = thunk->captured_registers_;

  Registers fields;
  for (const plain::LocalId local : thunk->captured_)
    fields.push_back(boxed(local));
  Shape made{.fields = static_cast<std::uint32_t>(fields.size()), .is_for_deep_stack = lacks_room_};
  if (program_.known.is_cheaply_eager && is_formula(flow_, expr))
    if (auto formula = find_formula(expr, thunk->captured_,
                                    std::bind_front(&ProgramBuilder::number, &program_)))
      made.formula = program_.add_formula(std::move(*formula));
  program_.finish_thunk(shape, made, thunk->complete());
  return emit(Allocate{shape}, content_of(flow_.of(expr)), std::move(fields));
}

// The knot's code applies the functional, of the class `type`, to the knot itself.
RegisterId FunctionBuilder::tie(RegisterId functional, ClassId type) {
  const ShapeId shape = program_.add_knot();
  const Exit exit{.type = flow_[type].right, .is_boxed = true};
  FunctionBuilder knot(*this, span_);
  knot.start_thunk(shape);
  Registers fields{knot.add_register(type), knot.add_register(exit.type)};
  knot.function_.blocks[{0}].instructions.front().results = fields;
  // A strict functional needs the knot at once, and forcing the running knot reports the loop.
  if (strictness_.is_strict(type, 0))
    fields[1] = knot.emit(Force{}, content_of(exit.type), {fields[1]});
  if (const Value value = knot.call(CallClosure{type}, fields, exit.type, &exit); value.exists())
    knot.leave(value, exit);
  program_.finish_thunk(shape, {.fields = 2}, knot.complete());
  return emit(Tie{shape}, content_of(exit.type), {functional});
}

Content FunctionBuilder::content_of(ClassId type) const {
  return flow_[type].sort == plain::Sort::number ? Content::number : Content::object;
}

RegisterId FunctionBuilder::add_register(Content content) {
  return function_.registers.add({.content = content});
}

RegisterId FunctionBuilder::add_register(ClassId type) {
  return add_register(content_of(type));
}

RegisterId FunctionBuilder::add_parameter(plain::LocalId local, bool is_strict) {
  const RegisterId parameter = add_register(flow_.of(local));
  const bool is_evaluated =
      is_strict && !program_.known.values.is_on_tail_cycle(plain::ValueFlow::of(local));
  bind(local, {.whole = parameter, .is_evaluated = is_evaluated});
  return parameter;
}

void FunctionBuilder::emit(Instruction instruction) {
  instruction.span = span_;
  std::prev(function_.blocks.end())->instructions.push_back(std::move(instruction));
}

RegisterId FunctionBuilder::emit(Operation operation, Content content, Registers operands,
                                 ClassId pair) {
  const RegisterId result = add_register(content);
  emit(
      {.operation = operation, .results = {result}, .operands = std::move(operands), .pair = pair});
  return result;
}

std::size_t FunctionBuilder::add_label() {
  labels_.emplace_back();
  return labels_.size() - 1;
}

void FunctionBuilder::start_block(std::size_t label, Registers parameters) {
  labels_[label] = function_.blocks.add({.parameters = std::move(parameters)});
}

Function FunctionBuilder::complete() {
  for (Block& block : function_.blocks)
    block.instructions.back().retarget([&](BlockId label) { return labels_[label.index]; });
  return std::move(function_);
}

void FunctionBuilder::bind(plain::LocalId local, const Value& value) {
  if (value.whole.valid() && function_.registers[value.whole].name.empty())
    function_.registers[value.whole].name = source_.locals[local].name;
  values_.set(local, value);
}

FunctionBuilder::Value FunctionBuilder::look_up(plain::LocalId local) {
  if (const Value* const value = values_.find(local))
    return *value;
  // A thunk captures a local of the enclosing code at the local's first use.
  support::ensure(enclosing_ != nullptr, "a function of the plain form is closed");
  const Value field{.whole = add_register(flow_.of(local)),
                    .is_evaluated = enclosing_->look_up(local).is_evaluated};
  function_.registers[field.whole].name = source_.locals[local].name;
  captured_.push_back(local);
  captured_registers_.push_back(field.whole);
  values_.set_forever(local, field);
  return field;
}

RegisterId FunctionBuilder::boxed(plain::LocalId local) {
  Value value = look_up(local);
  if (!value.whole.valid()) {
    value.whole = box(value, flow_.of(local));
    bind(local, value);
  }
  return value.whole;
}

RegisterId FunctionBuilder::box(const Value& value, ClassId type) {
  if (value.whole.valid())
    return value.whole;
  return emit(MakePair{}, Content::object,
              {box(value.parts[0], flow_[type].left), box(value.parts[1], flow_[type].right)},
              type);
}

FunctionBuilder::Value FunctionBuilder::unbox(Value value, ClassId type) {
  if (!value.parts.empty())
    return value;
  const Registers components{add_register(flow_[type].left), add_register(flow_[type].right)};
  emit({.operation = Unpair{}, .results = components, .operands = {value.whole}, .pair = type});
  for (const RegisterId component : components)
    value.parts.push_back({.whole = component, .is_evaluated = false});
  return value;
}

FunctionBuilder::Value FunctionBuilder::force(const Value& value, ClassId type) {
  return value.is_evaluated ? value
                            : Value{.whole = emit(Force{}, content_of(type), {value.whole})};
}

FunctionBuilder::Value FunctionBuilder::receive(ClassId type, Registers& registers) {
  if (!is_pair(type))
    return {.whole = registers.emplace_back(add_register(type))};
  Value pair;
  for (const unsigned position : {0, 1}) {
    const ClassId part = flow_.component(type, position);
    pair.parts.push_back(
        program_.known.spreads(type, position)
            ? receive(part, registers)
            : Value{.whole = registers.emplace_back(add_register(part)), .is_evaluated = false});
  }
  return pair;
}

void FunctionBuilder::send(Value pair, ClassId type, Registers& registers) {
  pair = unbox(std::move(pair), type);
  for (const unsigned position : {0, 1}) {
    const ClassId part = flow_.component(type, position);
    if (program_.known.spreads(type, position))
      send(force(pair.parts[position], part), part, registers);
    else
      registers.push_back(box(pair.parts[position], part));
  }
}

std::size_t FunctionBuilder::width_of(ClassId type) const {
  const auto width = [&](unsigned position) {
    return program_.known.spreads(type, position) ? width_of(flow_.component(type, position)) : 1;
  };
  return is_pair(type) ? width(0) + width(1) : 1;
}

void FunctionBuilder::leave(const Value& value, const Exit& exit) {
  Instruction last{.operation = Return{}};
  if (exit.label)
    last.operation = Jump{{static_cast<std::uint32_t>(*exit.label)}};
  if (is_pair(exit.type) && !exit.is_boxed) {
    send(value, exit.type, last.operands);
    last.pair = exit.type;
  } else {
    last.operands = {box(value, exit.type)};
  }
  emit(std::move(last));
}

FunctionBuilder::Value FunctionBuilder::call(Operation operation, Registers operands,
                                             ClassId result, const Exit* exit) {
  Instruction instruction{.operation = operation, .operands = std::move(operands)};
  if (is_pair(result))
    instruction.pair = result;
  instruction.is_tail = exit != nullptr && !exit->label && !(exit->is_boxed && is_pair(result));
  const Value value = instruction.is_tail ? Value() : receive(result, instruction.results);
  emit(std::move(instruction));
  return value;
}

} // namespace pcfc::lower
