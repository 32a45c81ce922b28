// What the page plays back: a run of the stack machine, and the work of the passes.
#pragma once

#include "page/page.h"
#include "page/string_table.h"

namespace pcfc::page {

/// Runs the reference engine. Throws a usage Failure for wrong arguments, unless the Run allows
/// them.
llvm::json::Object record_run(frontend::Frontend& source, lrec::Program program, const Run& run,
                              StringTable& strings);

/// The PassObserver that keeps the program's text after each pass that has changed it.
class PassRecorder {
public:
  void operator()(llvm::ArrayRef<std::string_view> passes, llvm::function_ref<std::string()> print);
  llvm::json::Object encode(StringTable& strings) const;

private:
  struct Entry {
    std::string passes;
    std::string purpose;
    std::string text;
  };

  std::vector<Entry> entries_;
  std::size_t lines_ = 0;
  bool is_cut_ = false;
};

} // namespace pcfc::page
