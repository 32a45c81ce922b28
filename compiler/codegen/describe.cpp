#include "codegen/describe.h"

#include "lrec/print.h"
#include "runtime/layout.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/IR/Module.h>

#include <optional>
#include <vector>

namespace pcfc::codegen {
namespace {

runtime::TypeKind kind_of_type(const lrec::Types& types, lrec::TypeId type) {
  if (types.is_number(type))
    return kind_of(types.scalar(type));
  return types[type].kind == lrec::TypeKind::tensor ? runtime::TypeKind::pair
                                                    : runtime::TypeKind::function;
}

class Describer {
public:
  Describer(Unit& unit, const Description& program, Evaluate evaluate, Force force)
      : unit_(unit), program_(program), module_(unit.module()), evaluate_(evaluate), force_(force),
        builder_(module_.getContext()) {}

  void define_main(const Options& options) {
    llvm::Constant* const description = describe(options);
    llvm::Function* const main = start_c_function("main", builder_.getInt32Ty(),
                                                  {builder_.getInt32Ty(), builder_.getPtrTy()});
    main->setLinkage(llvm::GlobalValue::ExternalLinkage);
    builder_.CreateRet(unit_.call_runtime(builder_, "pcf_main", builder_.getInt32Ty(),
                                          {description, main->getArg(0), main->getArg(1)}));
  }

private:
  llvm::Constant* describe(const Options& options) {
    std::vector<std::uint32_t> results;
    std::vector<std::uint32_t> parameters;
    for (const Description::Result& result : program_.results) {
      lrec::TypeId type = result.annotation;
      for (std::size_t left = result.parameters; left > 0; --left) {
        parameters.push_back(type_index(program_.types[type].left));
        type = program_.types[type].right;
      }
      results.push_back(type_index(type));
    }
    const std::vector<llvm::Constant*>& definitions = program_.definitions;
    const std::string signature = options.result_type.value_or(
        results.empty() ? ""
                        : lrec::print_type(program_.types, program_.results.back().annotation));

    fill_shape_table();
    return table("program",
                 llvm::ConstantStruct::getAnon(
                     {unit_.shape_table(), table("types", types_), table("results", results),
                      unit_.word(results.size()), table("parameters", parameters),
                      unit_.word(parameters.size()),
                      table("signature",
                            llvm::ConstantDataArray::getString(module_.getContext(), signature)),
                      table("definitions",
                            llvm::ConstantArray::get(
                                llvm::ArrayType::get(builder_.getInt64Ty(), definitions.size()),
                                definitions)),
                      unit_.word(definitions.size()), define_evaluate(), define_force(),
                      unit_.word(program_.has_signed_words ? 1 : 0), or_null(program_.calls),
                      or_null(program_.steps)}));
  }

  std::uint32_t type_index(lrec::TypeId type) {
    if (const auto known = type_indices_.find(type); known != type_indices_.end())
      return known->second;
    const lrec::Type parts = program_.types[type];
    const bool is_pair = parts.kind == lrec::TypeKind::tensor;
    const std::array entry{static_cast<std::uint32_t>(kind_of_type(program_.types, type)),
                           is_pair ? type_index(parts.left) : 0,
                           is_pair ? type_index(parts.right) : 0};
    types_.insert(types_.end(), entry.begin(), entry.end());
    return type_indices_[type] = types_.size() / entry.size() - 1;
  }

  llvm::Constant* or_null(llvm::Constant* address) {
    return address != nullptr ? address : llvm::ConstantPointerNull::get(builder_.getPtrTy());
  }

  void fill_shape_table() {
    std::vector<llvm::Constant*> entries;
    entries.reserve(program_.shapes.size());
    for (const auto& [code, borrowing_code, fields] : program_.shapes)
      entries.push_back(llvm::ConstantStruct::getAnon({or_null(code), or_null(borrowing_code),
                                                       builder_.getInt32(fields),
                                                       builder_.getInt32(words_for(fields))}));
    llvm::GlobalVariable* const shapes = unit_.shape_table();
    shapes->setInitializer(
        llvm::ConstantArray::get(llvm::cast<llvm::ArrayType>(shapes->getValueType()), entries));
    shapes->setConstant(true);
  }

  llvm::Function* define_evaluate() {
    llvm::Type* const word = builder_.getInt64Ty();
    llvm::Function* const function =
        start_c_function("evaluate", word, {word, builder_.getPtrTy()});
    function->addFnAttr(llvm::Attribute::OptimizeNone);
    function->addFnAttr(llvm::Attribute::NoInline);
    const auto add_block = [&] {
      return llvm::BasicBlock::Create(module_.getContext(), "", function);
    };
    llvm::SwitchInst* const choice = builder_.CreateSwitch(function->getArg(0), add_block());
    builder_.SetInsertPoint(choice->getDefaultDest());
    builder_.CreateUnreachable();
    for (const auto [index, result] : llvm::enumerate(program_.results)) {
      builder_.SetInsertPoint(add_block());
      choice->addCase(unit_.word(index), builder_.GetInsertBlock());
      Values arguments;
      while (arguments.size() < result.parameters)
        arguments.push_back(builder_.CreateLoad(
            word, builder_.CreateConstGEP1_64(word, function->getArg(1), arguments.size())));
      builder_.CreateRet(evaluate_(builder_, index, arguments));
    }
    return function;
  }

  llvm::Function* define_force() {
    llvm::Function* const function =
        start_c_function("force.from_c", builder_.getInt64Ty(), builder_.getInt64Ty());
    builder_.CreateRet(force_(builder_, function->getArg(0)));
    return function;
  }

  llvm::Function* start_c_function(llvm::StringRef name, llvm::Type* result,
                                   llvm::ArrayRef<llvm::Type*> parameters) {
    auto* const function =
        llvm::Function::Create(llvm::FunctionType::get(result, parameters, false),
                               llvm::GlobalValue::InternalLinkage, name, module_);
    function->addFnAttr(llvm::Attribute::NoUnwind);
    builder_.SetInsertPoint(llvm::BasicBlock::Create(module_.getContext(), "start", function));
    return function;
  }

  llvm::Constant* table(llvm::StringRef name, llvm::Constant* contents) {
    return new llvm::GlobalVariable(module_, contents->getType(), true,
                                    llvm::GlobalValue::InternalLinkage, contents, name);
  }
  llvm::Constant* table(llvm::StringRef name, llvm::ArrayRef<std::uint32_t> contents) {
    return table(name, llvm::ConstantDataArray::get(module_.getContext(), contents));
  }

  Unit& unit_;
  const Description& program_;
  llvm::Module& module_;
  Evaluate evaluate_;
  Force force_;
  Builder builder_;
  /// Three numbers for each runtime::Type.
  std::vector<std::uint32_t> types_;
  llvm::DenseMap<lrec::TypeId, std::uint32_t> type_indices_;
};

} // namespace

void define_main(Unit& unit, const Description& program, const Options& options, Evaluate evaluate,
                 Force force) {
  Describer(unit, program, evaluate, force).define_main(options);
}

} // namespace pcfc::codegen
