// What the scanner knows about Unicode.
#pragma once

#include <cstdint>
#include <string_view>

namespace pcfc::support {

struct Character {
  char32_t code = 0;
  std::string_view bytes;
};

/// The first character of `text`, which is valid UTF-8. At the end of the text it has no bytes.
Character first_character(std::string_view text);

/// White space, with no-break and zero-width spaces.
bool is_blank(char32_t code);
bool is_digit(char32_t code);
bool starts_name(char32_t code);
/// `λ` and `Λ` are binders, so they belong to a name only in the middle of a Greek word.
bool continues_name(char32_t previous, char32_t code);

/// The ASCII that a typeset character stands for, or else the character itself.
///
///     λ  \      Λ  /\     ∀  forall     ⟨ ⟩  < >     × ⊗ ∗  *     − – —  -     ’ ′  '
///     →  ->     ⇒  =>     ⊸  -o         ≤ ⇐  <=      ≥  >=        ≠  !=        ﬁ  fi
std::string_view plain_spelling(Character character);

} // namespace pcfc::support
