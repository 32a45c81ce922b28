#include "support/characters.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>
#include <llvm/Support/Unicode.h>
#include <llvm/Support/UnicodeCharRanges.h>

#include <algorithm>
#include <array>

namespace pcfc::support {
namespace {

constexpr char32_t ascii_end = 0x80;

/// The blocks of punctuation and symbols. Every other printable character counts as a letter.
constexpr auto symbol_ranges = std::to_array<llvm::sys::UnicodeCharRange>({
    {0x0080, 0x00A9}, {0x00AB, 0x00B4}, {0x00B6, 0x00B9}, {0x00BB, 0x00BF}, // Latin-1
    {0x00D7, 0x00D7}, {0x00F7, 0x00F7},                                     // × ÷
    {0x02C2, 0x02DF},                                                       // loose accents
    {0x2000, 0x206F}, {0x20A0, 0x20CF}, {0x2190, 0x2BFF}, {0x2E00, 0x2E7F}, // up to mathematics
    {0x3000, 0x3004}, {0x3008, 0x3020}, {0xFE10, 0xFE6F}, {0xFF00, 0xFF20}, // East Asian
    {0xFF3B, 0xFF40}, {0xFF5B, 0xFF65}, {0xFFE0, 0xFFFF}, {0x1F000, 0x1FBFF},
});

struct Typeset {
  std::u32string_view characters;
  std::string_view plain;
};

constexpr auto typeset = std::to_array<Typeset>({
    {U"λ𝛌𝜆𝝀𝝺𝞴", "\\"},
    {U"Λ", "/\\"},
    {U"∀", "forall"},
    {U"⟨\u2329\u3008", "<"},
    {U"⟩\u232A\u3009", ">"},
    {U"×⊗∗⋅·", "*"},
    {U"−‐‑‒–—―﹣－", "-"},
    {U"’‘′", "'"},
    {U"→⟶↦↪➝➔⇀", "->"},
    {U"⇒⟹", "=>"},
    {U"⊸", "-o"},
    {U"≤⩽⇐⟸", "<="},
    {U"≥⩾", ">="},
    {U"≠", "!="},
    {U"∣", "|"},
    {U"∶", ":"},
    {U"ˆ", "^"},
    {U"ﬀ", "ff"},
    {U"ﬁ", "fi"},
    {U"ﬂ", "fl"},
    {U"ﬃ", "ffi"},
    {U"ﬄ", "ffl"},
});

std::string_view typeset_spelling(char32_t code) {
  const auto entry = std::ranges::find_if(typeset, [&](const Typeset& candidate) {
    return candidate.characters.find(code) != std::u32string_view::npos;
  });
  return entry == typeset.end() ? std::string_view() : entry->plain;
}

bool is_greek(char32_t code) {
  return (code >= 0x0370 && code <= 0x03FF) || (code >= 0x1F00 && code <= 0x1FFF);
}

bool is_binder(char32_t code) {
  return typeset_spelling(code).ends_with('\\');
}

} // namespace

Character first_character(std::string_view text) {
  if (text.empty())
    return {};
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < ascii_end)
    return {lead, text.substr(0, 1)};
  const std::string_view bytes = text.substr(0, llvm::getNumBytesForUTF8(lead));
  const auto* next = reinterpret_cast<const llvm::UTF8*>(bytes.data());
  llvm::UTF32 code = U'\uFFFD';
  llvm::convertUTF8Sequence(&next, next + bytes.size(), &code, llvm::strictConversion);
  return {code, bytes};
}

bool is_blank(char32_t code) {
  if (code < ascii_end)
    return llvm::isSpace(static_cast<char>(code));
  constexpr std::u32string_view others =
      U"\u00A0\u00AD\u1680\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF";
  return (code >= 0x2000 && code <= 0x200F) || others.find(code) != std::u32string_view::npos;
}

bool is_digit(char32_t code) {
  return code >= '0' && code <= '9';
}

bool starts_name(char32_t code) {
  if (code < ascii_end)
    return code == '_' || llvm::isAlpha(static_cast<char>(code));
  return !is_binder(code) && !is_blank(code) &&
         llvm::sys::unicode::isPrintable(static_cast<int>(code)) &&
         !llvm::sys::UnicodeCharSet(symbol_ranges).contains(code);
}

bool continues_name(char32_t previous, char32_t code) {
  if (starts_name(code) || is_digit(code) || code == '\'')
    return true;
  return code >= ascii_end && (typeset_spelling(code) == "'" ||
                               (is_binder(code) && is_greek(code) && is_greek(previous)));
}

std::string_view plain_spelling(Character character) {
  if (character.code < ascii_end)
    return character.bytes;
  const std::string_view plain = typeset_spelling(character.code);
  return plain.empty() ? character.bytes : plain;
}

} // namespace pcfc::support
