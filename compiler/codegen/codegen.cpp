// LLVM's side: the target, its optimiser and its code generator.
#include "codegen/codegen.h"

#include "codegen/build_module.h"
#include "support/failure.h"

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

namespace pcfc::codegen {
namespace {

/// For any processor of this machine's kind, so that the output runs elsewhere too.
std::unique_ptr<llvm::TargetMachine> make_target(unsigned level) {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
  const std::string triple = llvm::sys::getProcessTriple();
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
  // In LLVM 19 both can put code between a `musttail` call and its return. We make our own loops.
  if (pass == "DeadArgumentEliminationPass" || pass == "TailCallElimPass")
    return false;
  const auto* const function = llvm::any_cast<const llvm::Function*>(&unit);
  return function == nullptr || !(*function)->hasOptNone();
}

void optimize(llvm::Module& module, llvm::TargetMachine& target, unsigned level) {
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager groups;
  llvm::ModuleAnalysisManager modules;
  // Loops that can overflow or diverge do not vectorise, and trying takes time.
  llvm::PipelineTuningOptions tuning;
  tuning.LoopVectorization = false;
  tuning.LoopInterleaving = false;
  // LLVM counts every hand-over against inlining, though few ever run. This is twice its usual
  // allowance.
  tuning.InlinerThreshold = 450;
  llvm::PassInstrumentationCallbacks callbacks;
  callbacks.registerShouldRunOptionalPassCallback(should_run);
  llvm::PassBuilder builder(&target, tuning, std::nullopt, &callbacks);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(groups);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, groups, modules);
  const std::array levels{llvm::OptimizationLevel::O1, llvm::OptimizationLevel::O2,
                          llvm::OptimizationLevel::O3};
  builder.buildPerModuleDefaultPipeline(levels.at(level - 1)).run(module, modules);
  // The quick instruction selector drops an unused call that writes no memory, even one that
  // never returns.
  for (llvm::Function& function : module)
    if (!function.isDeclaration())
      function.removeFnAttr(llvm::Attribute::Memory);
}

std::string write(llvm::Module& module, llvm::TargetMachine& target, Format format) {
  llvm::SmallString<0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  if (format == Format::llvm) {
    module.print(stream, nullptr);
  } else {
    llvm::legacy::PassManager passes;
    if (target.addPassesToEmitFile(passes, stream, nullptr,
                                   format == Format::object ? llvm::CodeGenFileType::ObjectFile
                                                            : llvm::CodeGenFileType::AssemblyFile))
      support::bug("LLVM cannot write this kind of file");
    passes.run(module);
  }
  return bytes.str().str();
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

/// Each routine takes LLVM about a millisecond.
bool repays_optimising(const stack::Program& program) {
  constexpr std::size_t most_routines = 10'000;
  return program.routines.size() <= most_routines;
}

} // namespace

std::string compile(const Code& program, Format format, const Options& options,
                    support::PassTimer& timer) {
  const bool is_optimised =
      std::visit([](const auto& code) { return repays_optimising(code); }, program);
  Options actual = options;
  const unsigned level = actual.level = is_optimised ? options.level : 0;
  const std::unique_ptr<llvm::TargetMachine> target = make_target(level);
  llvm::LLVMContext context;
  context.setDiscardValueNames(format != Format::llvm);
  llvm::Module module("pcf", context);
  module.setTargetTriple(target->getTargetTriple().str());
  module.setDataLayout(target->createDataLayout());
  module.setPICLevel(llvm::PICLevel::BigPIC);

  timer.run("llvm-ir", [&] {
    std::optional<DebugInfo> debug;
    if (options.debug_source != nullptr)
      debug.emplace(module, *options.debug_source, options.level > 0);
    std::visit(
        [&](const auto& code) { build_module(code, module, actual, debug ? &*debug : nullptr); },
        program);
    if (debug)
      debug->finish();
    if (options.verify)
      verify(module);
  });
  if (level > 0)
    timer.run("llvm-optimize", [&] { optimize(module, *target, level); });
  return timer.run("llvm-emit", [&] { return write(module, *target, format); });
}

} // namespace pcfc::codegen
