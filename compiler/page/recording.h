// What the page plays back: a run of the stack machine, and the work of the passes.
#pragma once

#include "page/page.h"
#include "page/string_table.h"

namespace pcfc::page {

/// Runs the reference engine. Throws a usage Failure if there are arguments, and they are wrong.
llvm::json::Object record_run(frontend::Frontend& source, const Run& run, StringTable& strings);

/// Keeps the program's text after each pass that has changed it. It is a PassOptions::reader.
class PassRecorder {
public:
  explicit PassRecorder(StringTable& strings) : strings_(strings) {}

  void operator()(std::string passes, llvm::function_ref<std::string()> print);
  llvm::json::Object finish() &&;

private:
  StringTable& strings_;
  llvm::json::Array passes_;
  std::string last_text_;
  std::size_t lines_ = 0;
  bool is_cut_ = false;
};

} // namespace pcfc::page
