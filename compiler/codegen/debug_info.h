// Line tables and source names, for debuggers and profilers.
#pragma once

#include "support/source.h"

#include <llvm/IR/DIBuilder.h>
#include <llvm/IR/DebugLoc.h>

namespace pcfc::codegen {

class DebugInfo {
public:
  DebugInfo(llvm::Module& module, const support::SourceFile& source, bool is_optimized);

  void describe(llvm::Function* function, llvm::StringRef name, support::Span span);
  [[nodiscard]] llvm::DebugLoc locate(llvm::Function* function, support::Span span) const;
  void finish() { builder_.finalize(); }

private:
  [[nodiscard]] llvm::DIFile* file_at(llvm::LLVMContext& context, support::Span span) const;

  const support::SourceFile& source_;
  llvm::DIBuilder builder_;
  llvm::DIFile* file_;
};

} // namespace pcfc::codegen
