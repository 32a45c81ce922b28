#include "pcf/reader/missing_constructs.h"

#include "support/characters.h"

#include <llvm/ADT/StringExtras.h>

#include <array>

namespace pcfc::pcf {
namespace {

struct Entry {
  /// Separated by spaces. Those that are not one token, such as `p.1`, name a whole form.
  std::string_view spellings;
  MissingConstruct construct;
};

constexpr auto entries = std::to_array<Entry>({
    {"println printf print_int print_nat print_string print_endline putStrLn display",
     {"PCF has only `print`", "write `print n`, or `print \"text\" n`"}},
    {"import include require open module",
     {"PCF has no `import`",
      "give the other file with --prelude, or copy its definitions into this one"}},
    {":: nil Nil cons Cons hd tl list List",
     {"PCF has no lists", "write a tuple such as `(1, 2, 3)`, or a length and a function from "
                          "positions to elements, as pcf-examples/data.pcf does"}},
    {"[ ]",
     {"PCF has no square brackets",
      "group with `(` and `)`, and leave out a type argument, since it is inferred"}},
    {"unit Unit",
     {"PCF has no `()` and no unit type",
      "write `0` for the value, `_` for the parameter and `nat` for the type"}},
    {"inl inr Inl Inr Left Right Either",
     {"PCF has no sums, such as `A + B` with `inl` and `inr`",
      "write a tuple of a tag and both alternatives, as pcf-examples/data.pcf does"}},
    {"option Some None Maybe Just Nothing",
     {"PCF has no options",
      "write a pair of a `bool` and the value, as pcf-examples/data.pcf does"}},
    {"data datatype",
     {"PCF has no data types, such as `type t = A | B of nat`",
      "write a tuple of a tag and the fields, as pcf-examples/data.pcf does"}},
    {"type-parameter",
     {"PCF has no data types, and a `type` has no parameters",
      "use functions and pairs, whose types are inferred, as pcf-examples/data.pcf does"}},
    {"{x=1}",
     {"PCF has no records", "write a tuple, and name its fields with `let (x, y) = r in …`"}},
    {"p.1",
     {"PCF has no projections with a dot",
      "write `fst p` or `snd p`, or `let (a, b, c) = p in …`"}},
    {"ref :=",
     {"PCF has no references and no assignment",
      "name the new value with `let x = … in …`, or pass it to a recursive call"}},
    {"letcc callcc throw",
     {"PCF has no `letcc`, `callcc` or `throw`",
      "pass the continuation as a function, as pcf-examples/continuations.pcf does"}},
    {"ap lam",
     {"PCF has no abstract syntax, such as `ap` and `lam`",
      "write `f x` for `ap(f; x)`, and `fun (x : T) -> t` for `lam[T](x. t)`"}},
    {"{--", {"`{--` is a brace and then a line comment", "to open a block comment, write `{- -`"}},
    {"” string String char",
     {"PCF has no strings",
      "a text may stand only after the predefined `print`, as in `print \"n = \" n`"}},
    {"integer Integer", {"PCF has no such type", "write `int`, the integers of any size"}},
    {"~", {"PCF has no operator `~`", "write `-a`, in a program on integers"}},
    {"float Float real double Double",
     {"PCF has no decimal numbers", "scale to a natural number, as in `314` for 3.14"}},
    {"match case of",
     {"PCF has no `match` or `case`",
      "write `ifz n { z => … | s p => … }` for a number, or `let (a, b) = … in …` "
      "for a pair; pcf-examples/data.pcf has lists, options and sums"}},
    {"if0", {"PCF has no `if0`", "write `ifz n then … else …`"}},
    {"fix-in", {"PCF has no `in` after a parameter", "write an arrow, as in `fix f : T -> t`"}},
    {"ƛ", {"PCF has no `ƛ`", "write `fun x -> t` or `λx. t`, and `f x` for `f · x`"}},
    {"μ µ", {"PCF has no binder `μ`", "write `fix f -> t`"}},
    {"where", {"PCF has no `where`", "put the definition first, as `let y = … in …`"}},
    {"while for do done", {"PCF has no loops", "write a recursive function, with `let rec`"}},
    {"try raise exception",
     {"PCF has no exceptions", "return a pair of a `bool` and the value, or pass a continuation"}},
    {"def val var function",
     {"PCF has no such definitions", "write `let f x = …`, `fun x -> …`, or `let rec f x = …` for "
                                     "recursion; to branch, use `ifz`"}},
    {"and",
     {"here `and` is only a name",
      "write `&&` for booleans; only `let rec` joins clauses with `and`"}},
    {"or", {"PCF has no operator `or`", "write `||`"}},
    {"mod div", {"PCF writes its operators as symbols", "write `a % b` or `a / b`"}},
    {"! ¬",
     {"PCF has no prefix operators", "write `not b`; there are no references for `!r` to read"}},
    {"/=", {"PCF has no operator `/=`", "write `!=`"}},
    {"**", {"PCF has no operator `**`", "write `^`"}},
});

} // namespace

std::optional<MissingConstruct> missing_construct(std::string_view spelling) {
  // A binder that is a letter makes one name with its variable, as in `μf`.
  const std::string_view first = support::first_character(spelling).bytes;
  if (first.size() > 1 && support::starts_name(support::first_character(spelling).code) &&
      llvm::isASCII(spelling.substr(first.size())))
    spelling = first;
  for (const Entry& entry : entries)
    for (const std::string_view known : llvm::split(entry.spellings, ' '))
      if (known == spelling)
        return entry.construct;
  return std::nullopt;
}

} // namespace pcfc::pcf
