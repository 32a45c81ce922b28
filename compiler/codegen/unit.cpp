#include "codegen/unit.h"

#include "runtime/layout.h"
#include "support/failure.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/Module.h>

#include <algorithm>
#include <vector>

namespace pcfc::codegen {
namespace {

/// There are no callee-saved registers, so a function that returns early saves and restores none.
constexpr llvm::CallingConv::ID convention = llvm::CallingConv::PreserveNone;
/// x86-64 has 12 argument registers in this convention. Stack probes and indirect jumps need 2.
constexpr std::size_t most_registers = 10;
/// LLVM returns more words than this through the caller's frame, which a tail call cannot do.
constexpr std::size_t most_result_registers = 3;

} // namespace

Unit::Unit(llvm::Module& module, const Options& options, Sizes sizes)
    : module_(module), word_type_(llvm::Type::getInt64Ty(module.getContext())),
      is_jitted_(options.is_jitted), describe_loop_(options.loop_message),
      registers_(std::min(sizes.parameters, most_registers)) {
  const std::size_t shapes = runtime::fixed_shapes + sizes.shapes;
  if (shapes > runtime::most_shapes)
    throw support::Failure(support::ExitStatus::rejected,
                           "the program exceeds the limit of 8,388,608 closures and thunks");
  llvm::LLVMContext& context = module.getContext();
  buffer_ = add_variable(
      "buffer", llvm::Constant::getNullValue(llvm::ArrayType::get(word_type_, sizes.buffer)));
  pools_ = runtime_variable("pcf_pools", runtime::largest_pooled_words + 2);
  llvm::Type* const pointer = llvm::PointerType::get(context, 0);
  llvm::Type* const half = llvm::Type::getInt32Ty(context);
  shape_table_ =
      add_variable("shapes", llvm::Constant::getNullValue(llvm::ArrayType::get(
                                 llvm::StructType::get(pointer, pointer, half, half), shapes)));

  llvm::MDBuilder metadata(context);
  llvm::MDNode* const root = metadata.createTBAARoot("pcf");
  for (auto [tag, name] :
       llvm::zip(memory_tags_, std::array{"header", "field", "pools", "frame"})) {
    llvm::MDNode* const type = metadata.createTBAAScalarTypeNode(name, root);
    tag = metadata.createTBAAStructTagNode(type, type, 0);
  }
}

llvm::ConstantInt* Unit::word(std::uint64_t value) const {
  return llvm::ConstantInt::get(word_type_, value);
}

llvm::Type* Unit::result_type(std::size_t results) const {
  const llvm::SmallVector<llvm::Type*> words(std::min(results, most_result_registers), word_type_);
  return results == 1 ? words[0] : llvm::StructType::get(module_.getContext(), words);
}

llvm::FunctionType* Unit::signature(std::size_t results) const {
  return llvm::FunctionType::get(
      result_type(results), llvm::SmallVector<llvm::Type*, most_registers>(registers_, word_type_),
      false);
}

// A program may loop forever and LLVM must keep the loop, so no function is marked `mustprogress`
// or `willreturn`.
llvm::Function* Unit::add_function(const llvm::Twine& name, std::size_t results) {
  auto* const function =
      llvm::Function::Create(signature(results), llvm::GlobalValue::InternalLinkage, name, module_);
  function->setCallingConv(convention);
  function->addFnAttr(llvm::Attribute::NoUnwind);
  function->addFnAttr("probe-stack", "inline-asm");
  // Otherwise the same code is up to a sixth slower or faster, by where the linker happens to put
  // it.
  function->setAlignment(llvm::Align(64));
  return function;
}

llvm::CallInst* Unit::call(Builder& builder, llvm::Value* callee,
                           llvm::ArrayRef<llvm::Value*> arguments, std::size_t results) {
  Values passed(arguments.take_front(registers_));
  write_buffer(builder, arguments.drop_front(passed.size()));
  passed.resize(registers_, llvm::PoisonValue::get(word_type_));
  llvm::CallInst* const call = builder.CreateCall(signature(results), callee, passed);
  call->setCallingConv(convention);
  call->addFnAttr(llvm::Attribute::NoUnwind);
  return call;
}

void Unit::return_values(Builder& builder, llvm::ArrayRef<llvm::Value*> values) const {
  const auto in_registers = values.take_front(most_result_registers);
  write_buffer(builder, values.drop_front(in_registers.size()));
  if (values.size() == 1)
    builder.CreateRet(values[0]);
  else
    builder.CreateAggregateRet(in_registers.data(), in_registers.size());
}

Values Unit::results_of(Builder& builder, llvm::Value* returned, std::size_t results) const {
  if (results == 1)
    return {returned};
  Values values;
  for (unsigned index = 0; index < std::min(results, most_result_registers); ++index)
    values.push_back(builder.CreateExtractValue(returned, index));
  values.append(read_buffer(builder, results - values.size()));
  return values;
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

llvm::Constant* Unit::big_number(const support::Natural& value) {
  llvm::Constant*& object = big_numbers_[value];
  if (object == nullptr) {
    const std::uint64_t size = mpz_size(value.get_mpz_t());
    std::vector<std::uint64_t> words{runtime::static_header(runtime::big_shape), size << 32 | size};
    std::copy_n(mpz_limbs_read(value.get_mpz_t()), size, std::back_inserter(words));
    object = add_object("number", words, runtime::object_tag);
  }
  return object;
}

llvm::Constant* Unit::static_object(Layout layout) {
  llvm::Constant*& object = statics_[layout.shape];
  if (object == nullptr)
    object = add_object(layout.tag == runtime::object_tag ? "closure" : "definition",
                        {runtime::static_header(layout.shape), 0}, layout.tag);
  return object;
}

llvm::Constant* Unit::format(const lrec::Format& format) {
  const auto& [before, scalar, after, _] = format;
  llvm::Constant* const text = add_variable(
      "text", llvm::ConstantDataArray::getString(module_.getContext(), before + after));
  return add_variable(
      "format", llvm::ConstantStruct::getAnon({text, word(before.size()), word(after.size()),
                                               word(static_cast<std::uint64_t>(kind_of(scalar)))}));
}

llvm::Constant* Unit::loop_message(support::Span span) {
  const std::string text = describe_loop_(span);
  llvm::Constant*& message = loop_messages_[text];
  if (message == nullptr)
    message = add_variable("loop", llvm::ConstantDataArray::getString(module().getContext(), text));
  return message;
}

void Unit::report_loop(Builder& builder, support::Span span) {
  call_runtime(builder, "pcf_diverge", builder.getVoidTy(), loop_message(span))->setDoesNotReturn();
  builder.CreateUnreachable();
}

runtime::TypeKind kind_of(std::optional<support::Scalar> scalar) {
  if (!scalar)
    return runtime::TypeKind::unit;
  if (scalar == support::Scalar::natural)
    return runtime::TypeKind::natural;
  return scalar == support::Scalar::boolean ? runtime::TypeKind::boolean
                                            : runtime::TypeKind::integer;
}

} // namespace pcfc::codegen
