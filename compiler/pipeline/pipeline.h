// The whole compiler, from a program that has been read to LLVM's module.
#pragma once

#include "frontend/frontend.h"
#include "lower/code.h"
#include "lrec/expansion/expand.h"
#include "plain/program.h"
#include "stack/code.h"

#include <functional>
#include <memory>
#include <string>
#include <variant>

namespace pcfc::pipeline {

using frontend::Stage;

/// What either back end gives.
using Code = std::variant<lower::Program, stack::Program>;

/// A program in LLVM's hands.
class NativeModule {
public:
  virtual ~NativeModule() = default;
  /// The bytes of `llvm`, `assembly` or `object`. The last two use the module up.
  virtual std::string write(Stage stage) = 0;
};

/// The caller supplies LLVM, so that the pipeline links without it.
using CodeGenerator = std::function<std::unique_ptr<NativeModule>(const Code&)>;

using Form = std::variant<const lrec::Program*, const plain::Program*, const Code*, NativeModule*>;

/// Gives what lrec::expand does.
using Expander = std::function<lrec::Program(lrec::Program)>;

struct Observer {
  /// Sees the form of each stage, which lasts only for the call.
  std::function<void(Stage, Form)> after_stage;
  support::PassObserver after_pass = nullptr;
  /// An observer that must know what each term becomes does the expansion itself.
  Expander expand = lrec::expand;
};

/// Makes each form in turn, up to `last`: `lrec`, `lrec_pure`, `lrec_opt`, `plain`, `machine` or
/// `llvm`. Throws a Failure, or Rejected with the reasons in the compilation's diagnostics.
void compile(frontend::Frontend& source, Stage last, const Observer& observer,
             const CodeGenerator& generate);

/// The bytes of any stage but `html`. Only LLVM's stages need `generate`.
std::string emit(frontend::Frontend& source, Stage stage, const CodeGenerator& generate = nullptr);

} // namespace pcfc::pipeline
