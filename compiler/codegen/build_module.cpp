#include "codegen/build_module.h"

#include "codegen/function_emitter.h"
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

/// Builds what runtime/layout.h calls a Program.
class Describer {
public:
  Describer(Unit& unit, Forcers forcers)
      : unit_(unit), program_(unit.program()), module_(unit.module()), forcers_(forcers),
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
    for (const machine::Result& result : program_.results) {
      lrec::TypeId type = result.annotation;
      for (std::size_t left = program_.functions[result.entry].parameters.size(); left > 0;
           --left) {
        parameters.push_back(type_index(program_.types[type].left));
        type = program_.types[type].right;
      }
      results.push_back(type_index(type));
    }
    std::vector<llvm::Constant*> definitions;
    for (const machine::ShapeId id : program_.shapes.ids())
      if (program_.shapes[id].kind == machine::ShapeKind::definition)
        definitions.push_back(unit_.static_object(id));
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
                      unit_.word(unit_.has_signed_words() ? 1 : 0),
                      unit_.calls() != nullptr ? unit_.calls() : unit_.word(0)}));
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

  void fill_shape_table() {
    // Code that only a switch calls stays out of the table, so it can go once it is inlined.
    support::IdVector<machine::ShapeId, bool> is_switched(program_.shapes.size());
    for (const auto& [type, shapes] : program_.closures)
      for (const machine::ShapeId id : shapes)
        is_switched[id] = unit_.dispatches_by_switch(type);

    const auto code = [&](machine::FunctionId id) -> llvm::Constant* {
      if (id.valid())
        return unit_.callee(id, Version::general);
      return llvm::ConstantPointerNull::get(builder_.getPtrTy());
    };
    const auto entry = [&](const machine::Shape& shape) {
      return llvm::ConstantStruct::getAnon({code(shape.code), code(shape.borrowing_code),
                                            builder_.getInt32(shape.fields),
                                            builder_.getInt32(words_of(shape))});
    };
    // A pair and a lazy successor have two fields. A big number has none, and records its own size.
    std::vector<llvm::Constant*> entries(runtime::fixed_shapes, entry({.fields = 2}));
    entries[runtime::big_shape] = entry({});
    for (const machine::ShapeId id : program_.shapes.ids())
      entries.push_back(is_switched[id] ? entry({.fields = program_.shapes[id].fields})
                                        : entry(program_.shapes[id]));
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
      while (arguments.size() < program_.functions[result.entry].parameters.size())
        arguments.push_back(builder_.CreateLoad(
            word, builder_.CreateConstGEP1_64(word, function->getArg(1), arguments.size())));
      builder_.CreateRet(
          unit_.call(builder_, unit_.callee(result.entry, Version::general), false, arguments));
    }
    return function;
  }

  llvm::Function* define_force() {
    llvm::Function* const function =
        start_c_function("force.from_c", builder_.getInt64Ty(), builder_.getInt64Ty());
    builder_.CreateRet(unit_.call(builder_, forcers_.taking, false, function->getArg(0)));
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
  const machine::Program& program_;
  llvm::Module& module_;
  Forcers forcers_;
  Builder builder_;
  /// Three numbers for each runtime::Type.
  std::vector<std::uint32_t> types_;
  llvm::DenseMap<lrec::TypeId, std::uint32_t> type_indices_;
};

} // namespace

void build_module(const machine::Program& program, llvm::Module& module, const Options& options) {
  Unit unit(program, module, options);
  std::optional<DebugInfo> debug;
  if (options.debug_source != nullptr)
    debug.emplace(module, *options.debug_source, options.level > 0);
  const Forcers forcers = define_forcers(unit);
  Describer(unit, forcers).define_main(options);
  while (!unit.waiting.empty()) {
    const auto [id, version] = unit.waiting.pop_back_val();
    FunctionEmitter(unit, forcers, debug ? &*debug : nullptr, id, version).emit_function();
  }
  if (debug)
    debug->finish();
}

} // namespace pcfc::codegen
