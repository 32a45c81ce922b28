#include "pcf/foreign.h"

#include <llvm/ADT/StringExtras.h>

#include <array>

namespace pcfc::pcf {
namespace {

struct Entry {
  /// Separated by spaces.
  std::string_view spellings;
  Foreign construct;
};

constexpr auto entries = std::to_array<Entry>({
    {"println printf print_int print_nat print_string print_endline putStrLn display",
     {"PCF has only `print`", "write `print n`, or `print \"text\" n`"}},
    {"import include require open module",
     {"PCF has no `import`", "a program is one file, so copy the definitions into it"}},
    {"[ ] :: nil Nil cons Cons hd tl list List",
     {"PCF has no lists",
      "write a tuple such as `(1, 2, 3)`, or a function from positions to elements"}},
    {"” string String char",
     {"PCF has no strings",
      "a text may stand only after the predefined `print`, as in `print \"n = \" n`"}},
    {"integer Integer", {"PCF has no such type", "write `int`, the integers of any size"}},
    {"~", {"PCF has no operator `~`", "write `-a`, in a program on integers"}},
    {"float Float real double Double",
     {"PCF has no decimal numbers", "scale to a natural number, as in `314` for 3.14"}},
    {"match case of",
     {"PCF has no `match`", "write `ifz n { z => … | s p => … }` for a number, "
                            "or `let (a, b) = … in …` for a pair"}},
    {"def val var function where",
     {"PCF has no such definitions", "write `let f x = …`, or `let rec f x = …` for recursion"}},
    {"and",
     {"here `and` is only a name",
      "write `&&` for booleans; only `let rec` joins clauses with `and`"}},
    {"or", {"PCF has no operator `or`", "write `||`"}},
    {"mod div", {"PCF writes its operators as symbols", "write `a % b` or `a / b`"}},
    {"! ¬", {"PCF has no prefix operators", "write `not b`"}},
    {"/=", {"PCF has no operator `/=`", "write `!=`"}},
    {"**", {"PCF has no operator `**`", "write `^`"}},
    {":=", {"PCF has no assignment", "write `let x = … in …`"}},
});

} // namespace

std::optional<Foreign> foreign_construct(std::string_view spelling) {
  for (const Entry& entry : entries)
    for (const std::string_view known : llvm::split(entry.spellings, ' '))
      if (known == spelling)
        return entry.construct;
  return std::nullopt;
}

} // namespace pcfc::pcf
