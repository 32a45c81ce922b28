// LLVM's side: the target, its optimiser and its code generator.
#include "codegen/codegen.h"

#include "codegen/build_module.h"
#include "support/failure.h"

#include <llvm/Config/llvm-config.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/TargetParser/Host.h>

#include <array>
#include <functional>
#include <type_traits>

namespace pcfc::codegen {
namespace {

/// LLVM 21 changed the type that names a target.
using TargetTriple = std::conditional_t<LLVM_VERSION_MAJOR >= 21, llvm::Triple, std::string>;

/// For any processor of this machine's kind, so that the output runs elsewhere too.
std::unique_ptr<llvm::TargetMachine> make_target(unsigned level) {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
  const TargetTriple triple(llvm::sys::getProcessTriple());
  std::string problem;
  const llvm::Target* const target = llvm::TargetRegistry::lookupTarget(triple, problem);
  if (target == nullptr)
    support::bug(problem);
  // GNU as takes a folder in a `.file` line only from DWARF 5 on.
  llvm::TargetOptions options;
  options.MCOptions.MCUseDwarfDirectory = llvm::MCTargetOptions::DisableDwarfDirectory;
  return std::unique_ptr<llvm::TargetMachine>(
      target->createTargetMachine(triple, "generic", "", options, llvm::Reloc::PIC_, std::nullopt,
                                  static_cast<llvm::CodeGenOptLevel>(level)));
}

bool should_run(llvm::StringRef pass, llvm::Any unit) {
  // In LLVM 19 both passes can put code between a `musttail` call and its return. A function's
  // tail calls of itself are loops already.
  if (pass == "DeadArgumentEliminationPass" || pass == "TailCallElimPass")
    return false;
  const auto* const function = llvm::any_cast<const llvm::Function*>(&unit);
  return function == nullptr || !(*function)->hasOptNone();
}

llvm::ModulePassManager choose_passes(llvm::PassBuilder& builder, const Code& program,
                                      unsigned level) {
  if (std::holds_alternative<lower::Program>(program)) {
    const std::array levels{llvm::OptimizationLevel::O1, llvm::OptimizationLevel::O2,
                            llvm::OptimizationLevel::O3};
    return builder.buildPerModuleDefaultPipeline(levels.at(level - 1));
  }
  // The stack machine's routines are many and short, and have no loops. LLVM's other passes find
  // nothing in them, but each takes time for each routine, even for one that it skips.
  llvm::ModulePassManager passes;
  llvm::cantFail(builder.parsePassPipeline(
      passes, "cgscc(inline,function(early-cse<memssa>,jump-threading,gvn,dse,"
              "instcombine<no-verify-fixpoint>,simplifycfg)),globaldce"));
  return passes;
}

void optimize(llvm::Module& module, llvm::TargetMachine& target, const Code& program,
              unsigned level) {
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager groups;
  llvm::ModuleAnalysisManager modules;
  // Loops that can overflow or diverge do not vectorise, and trying takes time.
  llvm::PipelineTuningOptions tuning;
  tuning.LoopVectorization = false;
  tuning.LoopInterleaving = false;
  // LLVM counts the code for deoptimisation against inlining, though that code seldom runs. This is
  // twice LLVM's usual threshold.
  tuning.InlinerThreshold = 450;
  llvm::PassInstrumentationCallbacks callbacks;
  callbacks.registerShouldRunOptionalPassCallback(should_run);
  llvm::PassBuilder builder(&target, tuning, std::nullopt, &callbacks);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(groups);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, groups, modules);
  choose_passes(builder, program, level).run(module, modules);
  // The quick instruction selector drops an unused call that writes no memory, even one that
  // never returns.
  for (llvm::Function& function : module)
    if (!function.isDeclaration())
      function.removeFnAttr(llvm::Attribute::Memory);
}

void verify(const llvm::Module& module) {
  std::string problems;
  llvm::raw_string_ostream stream(problems);
  if (llvm::verifyModule(module, &stream))
    support::bug(problems);
}

/// Only word versions are optimised.
bool repays_optimising(const lower::Program& program) {
  return llvm::any_of(program.functions, std::mem_fn(&lower::Function::has_word_version));
}

/// Above level 0, LLVM's code generator is slower even for the routines that are not optimised.
bool repays_optimising(const stack::Program& program) {
  constexpr std::size_t most_routines = 10'000;
  return program.routines.size() <= most_routines;
}

} // namespace

Module::Module(const Code& program, const Options& options, support::PassTimer& timer)
    : timer_(timer), context_(std::make_unique<llvm::LLVMContext>()),
      module_(std::make_unique<llvm::Module>("pcf", *context_)) {
  Options actual = options;
  if (!std::visit([](const auto& code) { return repays_optimising(code); }, program))
    actual.level = 0;
  target_ = make_target(actual.level);
  context_->setDiscardValueNames(!options.keeps_names);
  module_->setTargetTriple(TargetTriple(target_->getTargetTriple().str()));
  module_->setDataLayout(target_->createDataLayout());
  module_->setPICLevel(llvm::PICLevel::BigPIC);

  timer.run("llvm-ir", [&] {
    std::optional<DebugInfo> debug;
    if (options.debug_source != nullptr)
      debug.emplace(*module_, *options.debug_source, options.level > 0);
    std::visit(
        [&](const auto& code) { build_module(code, *module_, actual, debug ? &*debug : nullptr); },
        program);
    if (debug)
      debug->finish();
    if (options.verify)
      verify(*module_);
  });
  if (actual.level > 0)
    timer.run("llvm-optimize", [&] { optimize(*module_, *target_, program, actual.level); });
}

Module::~Module() = default;

std::string Module::print() const {
  std::string text;
  llvm::raw_string_ostream stream(text);
  module_->print(stream, nullptr);
  return text;
}

std::string Module::generate(bool is_object) {
  return timer_.run("llvm-emit", [&] {
    llvm::SmallString<0> bytes;
    llvm::raw_svector_ostream stream(bytes);
    llvm::legacy::PassManager passes;
    if (target_->addPassesToEmitFile(passes, stream, nullptr,
                                     is_object ? llvm::CodeGenFileType::ObjectFile
                                               : llvm::CodeGenFileType::AssemblyFile))
      support::bug("LLVM cannot write this kind of file");
    passes.run(*module_);
    return bytes.str().str();
  });
}

} // namespace pcfc::codegen
