// Telling whether two failures are likely to be one fault, to keep a reduction on its track and to
// report a fault once.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/StringRef.h>

#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace pcfc::tools {

class Symptom {
public:
  using IsKeyword = llvm::function_ref<bool(llvm::StringRef word)>;

  /// `kind` is such as "ended with status 1". `message` is what the command said as it failed on
  /// `program`, if anything.
  Symptom(std::string kind, llvm::StringRef message, llvm::StringRef program, IsKeyword is_keyword);

  [[nodiscard]] bool has_message() const { return !message_.empty(); }
  /// The kinds are equal, and so are the messages, but for paths, numbers and what they quote of
  /// their programs.
  [[nodiscard]] bool fails_like(const Symptom& other) const;
  /// The same, but for the first sentence of each line only. Without a message, this program must
  /// have all the keywords and operators of the earlier, which is telling once both are reduced.
  [[nodiscard]] bool is_like(const Symptom& earlier) const;

private:
  struct Word {
    enum class Kind : std::uint8_t { plain, keyword, symbols };

    Kind kind;
    /// Without its digits, since compilers number the names that they make.
    std::string text;
  };

  static std::vector<Word> words_of(llvm::StringRef text, IsKeyword is_keyword);
  [[nodiscard]] std::vector<std::string> unquoted(const std::vector<Word>& words,
                                                  const Symptom& other) const;

  std::string kind_;
  std::vector<Word> message_;
  /// The first sentence of each line.
  std::vector<Word> gist_;
  /// The program's names, and its keywords and operators.
  std::set<std::string> names_;
  std::set<std::string> syntax_;
};

} // namespace pcfc::tools
