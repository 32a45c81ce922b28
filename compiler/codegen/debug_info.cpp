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

llvm::DIFile* DebugInfo::file_at(llvm::LLVMContext& context, support::Span span) const {
  return span == support::Span()
             ? file_
             : llvm::DIFile::get(context, source_.name_at(span.begin), file_->getDirectory());
}

void DebugInfo::describe(llvm::Function* function, llvm::StringRef name, support::Span span) {
  const unsigned line = source_.position(span.begin).line;
  llvm::DIFile* const file = file_at(function->getContext(), span);
  function->setSubprogram(builder_.createFunction(
      file, name, "", file, line, builder_.createSubroutineType(builder_.getOrCreateTypeArray({})),
      line, llvm::DINode::FlagZero,
      llvm::DISubprogram::SPFlagDefinition | llvm::DISubprogram::SPFlagLocalToUnit));
  function->setUWTableKind(llvm::UWTableKind::Async);
}

llvm::DebugLoc DebugInfo::locate(llvm::Function* function, support::Span span) const {
  // Line 0 marks code that has no place in the source.
  const support::Position position =
      span == support::Span() ? support::Position{0, 0} : source_.position(span.begin);
  // The scope has a file of its own, since the optimiser may have inlined code from another file.
  // Its discriminator, the term's length, tells `a * b` from `a * b + c`, which starts with it.
  llvm::LLVMContext& context = function->getContext();
  llvm::DILocalScope* const scope = llvm::DILexicalBlockFile::get(
      context, function->getSubprogram(), file_at(context, span), span.size());
  return llvm::DILocation::get(context, position.line, position.column, scope);
}

} // namespace pcfc::codegen
