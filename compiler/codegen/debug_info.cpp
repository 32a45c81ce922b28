#include "codegen/debug_info.h"

#include <llvm/IR/Module.h>
#include <llvm/Support/FileSystem.h>

namespace pcfc::codegen {
namespace {

std::string current_folder() {
  llvm::SmallString<128> folder;
  return llvm::sys::fs::current_path(folder) ? "." : folder.str().str();
}

} // namespace

DebugInfo::DebugInfo(llvm::Module& module, const support::SourceFile& source, bool is_optimized)
    : source_(source), builder_(module),
      file_(builder_.createFile(source.name(), current_folder())) {
  // DWARF has no language code for PCF. C is the language about which debuggers assume the least.
  builder_.createCompileUnit(llvm::dwarf::DW_LANG_C, file_, "pcfc", is_optimized, "", 0);
  module.addModuleFlag(llvm::Module::Warning, "Debug Info Version", llvm::DEBUG_METADATA_VERSION);
  module.addModuleFlag(llvm::Module::Max, "Dwarf Version", 4);
}

void DebugInfo::describe(llvm::Function* function, llvm::StringRef name, support::Span span) {
  const unsigned line = source_.position(span.begin).line;
  function->setSubprogram(builder_.createFunction(
      file_, name, "", file_, line,
      builder_.createSubroutineType(builder_.getOrCreateTypeArray({})), line,
      llvm::DINode::FlagZero,
      llvm::DISubprogram::SPFlagDefinition | llvm::DISubprogram::SPFlagLocalToUnit));
  function->setUWTableKind(llvm::UWTableKind::Async);
}

llvm::DebugLoc DebugInfo::locate(llvm::Function* function, support::Span span) const {
  // Line 0 marks code that has no place in the source.
  const support::Position position =
      span == support::Span() ? support::Position{0, 0} : source_.position(span.begin);
  return llvm::DILocation::get(function->getContext(), position.line, position.column,
                               function->getSubprogram());
}

} // namespace pcfc::codegen
