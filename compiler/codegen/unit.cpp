#include "codegen/unit.h"

#include "machine/words.h"
#include "runtime/layout.h"
#include "support/failure.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/Module.h>

#include <algorithm>
#include <vector>

namespace pcfc::codegen {
namespace {

static_assert(machine::largest_word == runtime::largest_small);

/// No register is saved by the callee, so a call that returns early saves nothing.
constexpr llvm::CallingConv::ID convention = llvm::CallingConv::PreserveNone;
/// The convention has twelve on x86-64. The other two are for stack probes and indirect jumps.
constexpr std::size_t most_registers = 10;
constexpr std::size_t longest_switch = 4;

std::size_t buffer_size(const machine::Program& program) {
  std::size_t size = 2;
  for (const machine::Shape& shape : program.shapes)
    size = std::max<std::size_t>(size, shape.fields);
  for (const machine::Function& function : program.functions)
    for (const machine::Block& block : function.blocks)
      for (const machine::Instruction& instruction : block.instructions)
        size = std::max({size, instruction.operands.size(), function.parameters.size(),
                         instruction.handover ? instruction.handover->live.size() : 0});
  return size;
}

} // namespace

Unit::Unit(const machine::Program& program, llvm::Module& module, const Options& options)
    : program_(program), module_(module), word_type_(llvm::Type::getInt64Ty(module.getContext())),
      is_jitted_(options.is_jitted), words_(machine::choose_words(program)),
      functions_(program.functions.size()), numbers_(program.numbers.size()),
      statics_(program.shapes.size()) {
  const std::size_t shapes = runtime::fixed_shapes + program.shapes.size();
  if (shapes > runtime::most_shapes)
    throw support::Failure(support::ExitStatus::rejected,
                           "the program exceeds the limit of 8,388,608 closures and thunks");
  for (const machine::Function& function : program.functions)
    registers_ = std::clamp(function.parameters.size(), registers_, most_registers);

  llvm::LLVMContext& context = module.getContext();
  buffer_ = add_variable("buffer", llvm::Constant::getNullValue(
                                       llvm::ArrayType::get(word_type_, buffer_size(program))));
  resume_point_ = add_variable("resume_point", word(0));
  if (options.count_work)
    calls_ = add_variable("calls", word(0));
  pools_ = runtime_variable("pcf_pools", runtime::largest_pooled_words + 2);
  llvm::Type* const pointer = llvm::PointerType::get(context, 0);
  llvm::Type* const half = llvm::Type::getInt32Ty(context);
  shape_table_ =
      add_variable("shapes", llvm::Constant::getNullValue(llvm::ArrayType::get(
                                 llvm::StructType::get(pointer, pointer, half, half), shapes)));

  llvm::MDBuilder metadata(context);
  llvm::MDNode* const root = metadata.createTBAARoot("pcf");
  for (auto [tag, name] : llvm::zip(memory_tags_, std::array{"header", "field", "pools"})) {
    llvm::MDNode* const type = metadata.createTBAAScalarTypeNode(name, root);
    tag = metadata.createTBAAStructTagNode(type, type, 0);
  }
}

llvm::ConstantInt* Unit::word(std::uint64_t value) const {
  return llvm::ConstantInt::get(word_type_, value);
}

llvm::ConstantInt* Unit::small(std::uint64_t number) const {
  return word(has_signed_words() ? runtime::to_signed_word(number << 1) : number << 1);
}

llvm::Function* Unit::function(machine::FunctionId id, Version version) {
  llvm::Function*& function = functions_[id].at(static_cast<std::size_t>(version));
  if (function == nullptr) {
    const machine::Function& source = program_.functions[id];
    const bool is_fallback = version == Version::general && source.has_word_version;
    function =
        add_function("pcf." + source.name + (is_fallback ? ".big" : ""), source.returns_pair);
    // It is mostly calls to the runtime, and optimising it would double the time to compile.
    if (version == Version::general) {
      function->addFnAttr(llvm::Attribute::OptimizeNone);
      function->addFnAttr(llvm::Attribute::NoInline);
    }
    waiting.emplace_back(id, version);
  }
  return function;
}

llvm::Function* Unit::callee(machine::FunctionId id, Version caller) {
  const machine::Function& target = program_.functions[id];
  const bool needs_check = caller == Version::general && !target.is_entry &&
                           llvm::any_of(target.parameters, [&](machine::RegisterId parameter) {
                             return machine::is_assumed_small(target.registers[parameter]);
                           });
  return function(id, target.has_word_version && !needs_check ? Version::words : Version::general);
}

llvm::Type* Unit::result_type(bool returns_pair) const {
  llvm::Type* const word = word_type_;
  return returns_pair ? llvm::StructType::get(word, word) : word;
}

llvm::FunctionType* Unit::signature(bool returns_pair) const {
  return llvm::FunctionType::get(
      result_type(returns_pair),
      llvm::SmallVector<llvm::Type*, most_registers>(registers_, word_type_), false);
}

// Divergence is a result, so no function is `mustprogress` or `willreturn`.
llvm::Function* Unit::add_function(const llvm::Twine& name, bool returns_pair) {
  auto* const function = llvm::Function::Create(signature(returns_pair),
                                                llvm::GlobalValue::InternalLinkage, name, module_);
  function->setCallingConv(convention);
  function->addFnAttr(llvm::Attribute::NoUnwind);
  function->addFnAttr("probe-stack", "inline-asm");
  return function;
}

llvm::CallInst* Unit::call(Builder& builder, llvm::Value* callee, bool returns_pair,
                           llvm::ArrayRef<llvm::Value*> arguments) {
  Values passed(arguments.take_front(registers_));
  write_buffer(builder, arguments.drop_front(passed.size()));
  passed.resize(registers_, llvm::PoisonValue::get(word_type_));
  llvm::CallInst* const call = builder.CreateCall(signature(returns_pair), callee, passed);
  call->setCallingConv(convention);
  call->addFnAttr(llvm::Attribute::NoUnwind);
  return call;
}

void Unit::return_result_of(Builder& builder, llvm::CallInst* call) {
  call->setTailCallKind(llvm::CallInst::TCK_MustTail);
  builder.CreateRet(call);
}

Values Unit::parameters(Builder& builder, llvm::Function* function, std::size_t count) {
  Values values;
  for (unsigned index = 0; index < std::min(count, registers_); ++index)
    values.push_back(function->getArg(index));
  values.append(read_buffer(builder, count - values.size()));
  return values;
}

llvm::Function* Unit::runtime_function(llvm::StringRef name, llvm::Type* result,
                                       llvm::ArrayRef<llvm::Value*> arguments) {
  llvm::SmallVector<llvm::Type*> types;
  for (const llvm::Value* const argument : arguments)
    types.push_back(argument->getType());
  auto* const function = llvm::cast<llvm::Function>(
      module_.getOrInsertFunction(name, llvm::FunctionType::get(result, types, false)).getCallee());
  function->addFnAttr(llvm::Attribute::NoUnwind);
  function->setDSOLocal(!is_jitted_);
  return function;
}

llvm::GlobalVariable* Unit::runtime_variable(llvm::StringRef name, std::size_t words) {
  auto* const variable = llvm::cast<llvm::GlobalVariable>(
      module_.getOrInsertGlobal(name, llvm::ArrayType::get(word_type_, words)));
  variable->setDSOLocal(!is_jitted_);
  return variable;
}

llvm::CallInst* Unit::call_runtime(Builder& builder, llvm::StringRef name, llvm::Type* result,
                                   llvm::ArrayRef<llvm::Value*> arguments) {
  return builder.CreateCall(runtime_function(name, result, arguments), arguments);
}

llvm::CallInst* Unit::call_operator(Builder& builder, machine::Operator op,
                                    llvm::ArrayRef<llvm::Value*> operands) {
  llvm::Function* const function =
      runtime_function("pcf_" + std::string(name_of(op)), word_type_, operands);
  return has_signed_words() ? call_runtime(builder, "pcf_on_signed_words", word_type_,
                                           {operands[0], operands[1], function})
                            : builder.CreateCall(function, operands);
}

void Unit::write_buffer(Builder& builder, llvm::ArrayRef<llvm::Value*> values) const {
  for (const auto [index, value] : llvm::enumerate(values))
    builder.CreateStore(value, builder.CreateConstGEP1_64(word_type_, buffer_, index));
}

Values Unit::read_buffer(Builder& builder, std::size_t count) const {
  Values values;
  for (std::size_t index = 0; index < count; ++index)
    values.push_back(
        builder.CreateLoad(word_type_, builder.CreateConstGEP1_64(word_type_, buffer_, index)));
  return values;
}

llvm::Value* Unit::load(Builder& builder, llvm::Value* address, Memory memory) const {
  llvm::LoadInst* const load = builder.CreateLoad(word_type_, address);
  load->setMetadata(llvm::LLVMContext::MD_tbaa, memory_tags_.at(static_cast<std::size_t>(memory)));
  return load;
}

void Unit::store(Builder& builder, llvm::Value* value, llvm::Value* address, Memory memory) const {
  builder.CreateStore(value, address)
      ->setMetadata(llvm::LLVMContext::MD_tbaa, memory_tags_.at(static_cast<std::size_t>(memory)));
}

llvm::GlobalVariable* Unit::add_variable(const llvm::Twine& name, llvm::Constant* contents) {
  auto* const variable = new llvm::GlobalVariable(
      module_, contents->getType(), false, llvm::GlobalValue::InternalLinkage, contents, name);
  variable->setAlignment(llvm::Align(sizeof(runtime::Value)));
  return variable;
}

llvm::Constant* Unit::add_object(const llvm::Twine& name, llvm::ArrayRef<std::uint64_t> words,
                                 std::uint64_t tag) {
  llvm::LLVMContext& context = module_.getContext();
  llvm::Constant* const object = add_variable(name, llvm::ConstantDataArray::get(context, words));
  return llvm::ConstantExpr::getPtrToInt(
      llvm::ConstantExpr::getGetElementPtr(llvm::Type::getInt8Ty(context), object, word(tag)),
      word_type_);
}

llvm::Constant* Unit::number(machine::NumberId id) {
  const support::Natural& value = program_.numbers[id];
  if (value <= runtime::largest_small)
    return small(value.get_ui());
  if (numbers_[id] == nullptr) {
    const std::uint64_t size = mpz_size(value.get_mpz_t());
    std::vector<std::uint64_t> words{runtime::static_header(runtime::big_shape), size << 32 | size};
    std::copy_n(mpz_limbs_read(value.get_mpz_t()), size, std::back_inserter(words));
    numbers_[id] = add_object("number", words, runtime::object_tag);
  }
  return numbers_[id];
}

llvm::Constant* Unit::format(lrec::FormatId id) {
  const auto& [before, scalar, after] = program_.formats[id];
  llvm::Constant* const text = add_variable(
      "text", llvm::ConstantDataArray::getString(module_.getContext(), before + after));
  return add_variable(
      "format", llvm::ConstantStruct::getAnon({text, word(before.size()), word(after.size()),
                                               word(static_cast<std::uint64_t>(kind_of(scalar)))}));
}

runtime::TypeKind kind_of(std::optional<support::Scalar> scalar) {
  if (!scalar)
    return runtime::TypeKind::unit;
  if (scalar == support::Scalar::natural)
    return runtime::TypeKind::natural;
  return scalar == support::Scalar::boolean ? runtime::TypeKind::boolean
                                            : runtime::TypeKind::integer;
}

llvm::Constant* Unit::static_object(machine::ShapeId id) {
  if (statics_[id] == nullptr) {
    const bool is_closure = program_.shapes[id].kind == machine::ShapeKind::closure;
    statics_[id] = add_object(is_closure ? "closure" : "definition",
                              {runtime::static_header(shape_index(id)), 0},
                              is_closure ? runtime::object_tag : runtime::thunk_tag);
  }
  return statics_[id];
}

std::uint32_t Unit::shape_index(machine::ShapeId id) {
  return runtime::fixed_shapes + id.index;
}

bool Unit::dispatches_by_switch(machine::ClassId type) const {
  const auto members = program_.closures.find(type);
  return members == program_.closures.end() || members->second.size() <= longest_switch;
}

} // namespace pcfc::codegen
