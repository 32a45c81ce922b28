#include "lrec/builtin.h"

#include <llvm/ADT/StringRef.h>

namespace pcfc::lrec {
namespace {

// scheme ::= simple ["*" simple] ["-o" scheme]
// simple ::= "N" | "A" | "B" | "(" scheme ")"
class SchemeReader {
public:
  explicit SchemeReader(llvm::StringRef text) : rest_(text) {}

  Scheme scheme() {
    Scheme left = simple();
    if (accept("*"))
      left = {.kind = TypeKind::tensor, .parts = {left, simple()}};
    return accept("-o") ? Scheme{.kind = TypeKind::arrow, .parts = {left, scheme()}} : left;
  }

private:
  Scheme simple() {
    if (accept("N"))
      return {};
    if (accept("A"))
      return {.unknown = 0};
    if (accept("B"))
      return {.unknown = 1};
    accept("(");
    Scheme inner = scheme();
    accept(")");
    return inner;
  }

  bool accept(llvm::StringRef word) {
    rest_ = rest_.ltrim();
    return rest_.consume_front(word);
  }

  llvm::StringRef rest_;
};

} // namespace

const Scheme& scheme_of(Builtin builtin) {
  static const auto schemes = [] {
    std::vector<Scheme> all;
    for (const BuiltinInfo& entry : builtins)
      all.push_back(SchemeReader(entry.type).scheme());
    return all;
  }();
  return schemes[static_cast<std::size_t>(builtin)];
}

} // namespace pcfc::lrec
