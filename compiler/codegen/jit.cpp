#include "codegen/jit.h"

#include "runtime/runtime.h"
#include "support/failure.h"

#include <llvm/ExecutionEngine/Orc/LLJIT.h>

#include <vector>

namespace pcfc::codegen {
namespace {

void check(llvm::Error error) {
  if (error)
    support::bug(llvm::toString(std::move(error)));
}

template <typename Value>
Value check(llvm::Expected<Value> result) {
  check(result.takeError());
  return std::move(*result);
}

llvm::orc::SymbolMap runtime_symbols(llvm::orc::LLJIT& jit) {
  using namespace runtime;
  llvm::orc::SymbolMap symbols;
  const auto add = [&](llvm::StringRef name, auto* address) {
    symbols[jit.mangleAndIntern(name)] = {llvm::orc::ExecutorAddr::fromPtr(address),
                                          llvm::JITSymbolFlags::Exported};
  };
  add("pcf_pools", &pcf_pools);
  add("pcf_stack_mark", &pcf_stack_mark);
  add("pcf_main", pcf_main);
  add("pcf_diverge", pcf_diverge);
  add("pcf_spare_stack", pcf_spare_stack);
  add("pcf_refill", pcf_refill);
  add("pcf_make", pcf_make);
  add("pcf_tie", pcf_tie);
  add("pcf_open", pcf_open);
  add("pcf_start", pcf_start);
  add("pcf_retain", pcf_retain);
  add("pcf_release", pcf_release);
  add("pcf_free", pcf_free);
#define PCFC_OPERATOR(name, operation, is_signed) add("pcf_" #name, pcf_##name);
#include "lrec/operators.def"
  add("pcf_from_word", pcf_from_word);
  add("pcf_fits_word", pcf_fits_word);
  add("pcf_to_word", pcf_to_word);
  add("pcf_on_signed_words", pcf_on_signed_words);
  add("pcf_put", pcf_put);
  add("pcf_successor", pcf_successor);
  add("pcf_succ", pcf_succ);
  add("pcf_peel", pcf_peel);
  add("pcf_finish", pcf_finish);
  // LLVM divides double words by these, which a linked program gets from the C compiler.
  __extension__ using Signed = __int128;
  __extension__ using Unsigned = unsigned __int128;
  add("__divti3", +[](Signed left, Signed right) { return left / right; });
  add("__modti3", +[](Signed left, Signed right) { return left % right; });
  add("__udivti3", +[](Unsigned left, Unsigned right) { return left / right; });
  add("__umodti3", +[](Unsigned left, Unsigned right) { return left % right; });
  return symbols;
}

} // namespace

Executable::Executable(std::string_view object, support::PassTimer& timer) {
  timer.run("jit", [&] {
    jit_ = check(
        llvm::orc::LLJITBuilder().setPlatformSetUp(llvm::orc::setUpInactivePlatform).create());
    check(jit_->getMainJITDylib().define(llvm::orc::absoluteSymbols(runtime_symbols(*jit_))));
    check(jit_->addObjectFile(llvm::MemoryBuffer::getMemBufferCopy(object)));
    main_ = check(jit_->lookup("main")).toPtr<decltype(main_)>();
  });
}

Executable::~Executable() = default;

int Executable::run(std::span<const std::string> command) const {
  std::vector<const char*> words;
  for (const std::string& word : command)
    words.push_back(word.c_str());
  return main_(static_cast<int>(words.size()), words.data());
}

} // namespace pcfc::codegen
