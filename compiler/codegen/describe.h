// Builds the runtime::Program of runtime/layout.h, and a `main` that passes it to pcf_main.
#pragma once

#include "codegen/unit.h"
#include "lrec/type.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <vector>

namespace pcfc::codegen {

struct Description {
  /// A runtime::Shape. Either code may be null.
  struct Shape {
    llvm::Function* code = nullptr;
    llvm::Function* borrowing_code = nullptr;
    std::uint32_t fields = 0;
  };
  struct Result {
    lrec::TypeId annotation;
    std::size_t parameters;
  };

  const lrec::Types& types;
  /// A big number has no fields, and records its own size. A pair and a lazy successor have two.
  std::vector<Shape> shapes = {{}, {.fields = 2}, {.fields = 2}};
  std::vector<Result> results = {};
  std::vector<llvm::Constant*> definitions = {};
  bool has_signed_words = false;
  /// The counters that PCF_STATS shows. Either may be null.
  llvm::Constant* calls = nullptr;
  llvm::Constant* steps = nullptr;
};

/// Each callback emits the body of a function that the runtime calls, and gives its return value.
using Evaluate =
    llvm::function_ref<llvm::Value*(Builder&, std::size_t result, const Values& arguments)>;
using Force = llvm::function_ref<llvm::Value*(Builder&, llvm::Value*)>;

void define_main(Unit& unit, const Description& program, const Options& options, Evaluate evaluate,
                 Force force);

} // namespace pcfc::codegen
