#include "codegen/direct/unit.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/IR/Module.h>

#include <algorithm>

namespace pcfc::codegen {
namespace {

static_assert(lower::largest_word == runtime::largest_small);

constexpr std::size_t longest_switch = 4;

Sizes sizes_of(const lower::Program& program) {
  Sizes sizes{.shapes = program.shapes.size()};
  for (const lower::Shape& shape : program.shapes)
    sizes.buffer = std::max<std::size_t>(sizes.buffer, shape.fields);
  for (const lower::Function& function : program.functions) {
    sizes.parameters = std::max(sizes.parameters, function.parameters.size());
    for (const lower::Block& block : function.blocks)
      for (const lower::Instruction& instruction : block.instructions)
        sizes.buffer =
            std::max({sizes.buffer, instruction.operands.size(), function.parameters.size(),
                      instruction.deopt ? instruction.deopt->live.size() : 0});
  }
  return sizes;
}

} // namespace

DirectUnit::DirectUnit(const lower::Program& program, llvm::Module& module, const Options& options,
                       DebugInfo* debug)
    : Unit(module, options, sizes_of(program)), program_(program), debug_(debug),
      words_(lower::choose_words(program)), resume_point_(add_variable("resume_point", word(0))),
      calls_(options.count_work ? add_variable("calls", word(0)) : nullptr),
      functions_(program.functions.size()) {}

llvm::Constant* DirectUnit::number(lower::NumberId id) {
  const support::Natural& value = program_.numbers[id];
  return value <= runtime::largest_small ? small(value.get_ui()) : big_number(value);
}

Layout DirectUnit::layout_of(lower::ShapeId id) const {
  const lower::Shape& shape = program_.shapes[id];
  return {runtime::fixed_shapes + id.index, words_for(shape.fields),
          shape.kind == lower::ShapeKind::closure ? runtime::object_tag : runtime::thunk_tag};
}

llvm::ConstantInt* DirectUnit::small(std::uint64_t number) const {
  return word(has_signed_words() ? runtime::to_signed_word(number << 1) : number << 1);
}

llvm::Function* DirectUnit::function(lower::FunctionId id, Version version) {
  llvm::Function*& function = functions_[id].at(static_cast<std::size_t>(version));
  if (function == nullptr) {
    const lower::Function& source = program_.functions[id];
    const bool is_fallback = version == Version::general && source.has_word_version;
    function = add_function("pcf." + source.name + (is_fallback ? ".big" : ""), source.results);
    // A general version mostly calls the runtime, and optimising it would double the compile time.
    if (version == Version::general) {
      function->addFnAttr(llvm::Attribute::OptimizeNone);
      function->addFnAttr(llvm::Attribute::NoInline);
    }
    waiting.emplace_back(id, version);
  }
  return function;
}

llvm::Function* DirectUnit::callee(lower::FunctionId id, Version caller) {
  const lower::Function& target = program_.functions[id];
  const bool needs_check = caller == Version::general && !target.is_entry &&
                           llvm::any_of(target.parameters, [&](lower::RegisterId parameter) {
                             return lower::is_assumed_small(target.registers[parameter]);
                           });
  return function(id, target.has_word_version && !needs_check ? Version::words : Version::general);
}

llvm::CallInst* DirectUnit::call_operator(Builder& builder, lower::Operator op,
                                          llvm::ArrayRef<llvm::Value*> operands) {
  llvm::Function* const function =
      runtime_function("pcf_" + std::string(name_of(op)), builder.getInt64Ty(), operands);
  return has_signed_words() ? call_runtime(builder, "pcf_on_signed_words", builder.getInt64Ty(),
                                           {operands[0], operands[1], function})
                            : builder.CreateCall(function, operands);
}

void DirectUnit::locate(Builder& builder, support::Span span) const {
  if (debug_ != nullptr)
    builder.SetCurrentDebugLocation(debug_->locate(builder.GetInsertBlock()->getParent(), span));
}

llvm::Constant* DirectUnit::loop_messages_of_shapes() {
  llvm::PointerType* const pointer = llvm::PointerType::getUnqual(module().getContext());
  llvm::Constant* const none = llvm::ConstantPointerNull::get(pointer);
  std::vector<llvm::Constant*> messages(runtime::fixed_shapes, none);
  for (const lower::Shape& shape : program_.shapes)
    messages.push_back(shape.kind == lower::ShapeKind::closure
                           ? none
                           : loop_message(program_.functions[shape.code].span));
  return add_variable(
      "loops", llvm::ConstantArray::get(llvm::ArrayType::get(pointer, messages.size()), messages));
}

bool DirectUnit::dispatches_by_switch(lower::ClassId type) const {
  const auto members = program_.closures.find(type);
  return members == program_.closures.end() || members->second.size() <= longest_switch;
}

} // namespace pcfc::codegen
