#include "dialect/constructs.h"

#include <llvm/ADT/StringExtras.h>

#include <array>

namespace pcfc::dialect {

std::span<const Construct> constructs() {
  constexpr std::string_view recursive = "name parameters body";
  constexpr std::string_view types = "type result";
  static constexpr auto all = std::to_array<Construct>({
      // Types
      {"nat"},
      {"bool", "", "", "nat"},
      {"arrow", "0 1", "", "nat"},
      {"product", "0 1", "", "nat"},
      // Terms
      {"group", "0"},
      {"apply", "0 1"},
      {"numeral", "0"},
      {"succ", "0"},
      {"pred", "0"},
      {"+", "0 1"},
      {"-", "0 1"},
      {"*", "0 1"},
      {"/", "0 1"},
      {"%", "0 1"},
      {"^", "0 1"},
      {"true", "", "", "false"},
      {"false", "", "", "true"},
      {"==", "0 1", "", "true"},
      {"!=", "0 1", "", "true"},
      {"<", "0 1", "", "true"},
      {"<=", "0 1", "", "true"},
      {">", "0 1", "", "true"},
      {">=", "0 1", "", "true"},
      {"&&", "0 1", "", "true"},
      {"||", "0 1", "", "true"},
      {"not", "0", "", "true"},
      {"if", "0 1 2", "", "true"},
      {"ifz", "0 1 2"},
      {"case", "0 1 2", "", "recursor"},
      {"ifz case", "0 1 2", "", "recursor"},
      {"recursor", "0 1 2"},
      {"pair", "0 1"},
      {"pair pattern", "0 1", "", "pair"},
      {"fst", "0", "", "pair"},
      {"snd", "0", "", "pair"},
      {"Y", "0"},
      {"print", "0 1"},
      {"print number", "0"},
      // Functions and definitions
      {"parameter", "name", "type"},
      {"fun", "parameters body", "name type result"},
      {"fix", recursive, types},
      {"define", "name body", "parameters type result"},
      {"define rec", recursive, types},
      {"and", recursive, types, "define rec"},
      {"local define", "name body", "parameters type result", "let"},
      {"local define rec", recursive, types, "local define"},
      {"local and", recursive, types, "local define rec"},
      {"let", "definition body"},
      {"let rec", "definition body", "", "let"},
      {"let pair", "name value body", "", "pair pattern"},
      // Programs
      {"item", "definition"},
      {"result", "0", "name show"},
      {"argument", "index", "show"},
      {"numbers"},
      {"program", "items", "helpers results numbers"},
  });
  return all;
}

std::optional<FormParts> split_form(llvm::StringRef form) {
  FormParts parts;
  while (!form.empty()) {
    if (form.consume_front("{{") || form.consume_front("}}")) {
      parts.literal += ' ';
    } else if (form.consume_front("{")) {
      const llvm::StringRef name = form.take_while(llvm::isAlnum);
      form = form.substr(name.size());
      if (!form.consume_front("}"))
        return std::nullopt;
      parts.placeholders.push_back(name.str());
      parts.literal += ' ';
    } else if (form.starts_with('}')) {
      return std::nullopt;
    } else {
      parts.literal += form.front();
      form = form.drop_front();
    }
  }
  return parts;
}

} // namespace pcfc::dialect
