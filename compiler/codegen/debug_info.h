// Line tables and source names, for debuggers and profilers.
#pragma once

#include "machine/code.h"
#include "support/source.h"

#include <llvm/IR/DIBuilder.h>
#include <llvm/IR/DebugLoc.h>

namespace pcfc::codegen {

class DebugInfo {
public:
  DebugInfo(llvm::Module& module, const support::SourceFile& source, bool is_optimized);

  void describe(llvm::Function* function, const machine::Function& code);
  [[nodiscard]] llvm::DebugLoc locate(llvm::Function* function, support::Span span) const;
  void finish() { builder_.finalize(); }

private:
  const support::SourceFile& source_;
  llvm::DIBuilder builder_;
  llvm::DIFile* file_;
};

} // namespace pcfc::codegen
