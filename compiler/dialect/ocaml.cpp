// Whole programs for ocamlopt, on its integers of 63 bits.
#include "dialect/dialect.h"

namespace pcfc::dialect {
namespace {

// Inside `open struct`, a definition may keep a type that nothing settles.
constexpr std::string_view ocaml_program = R"ml(open struct
let number = string_of_int
let boolean = string_of_bool
let closure _ = "<fun>"
let both first second (a, b) = first a ^ ", " ^ second b
let tuple parts value = "(" ^ parts value ^ ")"
let number_argument index = int_of_string Sys.argv.(index + 1)
let boolean_argument index = bool_of_string Sys.argv.(index + 1)
let write text n = print_endline (text ^ number n); n
{helpers}
{items}end
)ml";

} // namespace

Dialect ocaml() {
  return {.name = "ocaml",
          .extension = ".ml",
          .numbers = Numbers::either,
          .name_suffix = "_",
          .polymorphism = Polymorphism::values,
          .numeral_bits = 62,
          .joins_parameters = true,
          .is_left_to_right = false,
          .forms = {{"bool", "bool"},
                    {"true", "true"},
                    {"false", "false"},
                    {"+", "{0} + {1}"},
                    {"-", "{0} - {1}"},
                    {"- on naturals", "monus {0} {1}"},
                    {"*", "{0} * {1}"},
                    {"/", "quotient {0} {1}"},
                    {"%", "remainder {0} {1}"},
                    {"^", "power {0} {1}"},
                    {"==", "({0} : int) = {1}"},
                    {"!=", "({0} : int) <> {1}"},
                    {"<", "({0} : int) < {1}"},
                    {">", "({0} : int) > {1}"},
                    {"<=", "({0} : int) <= {1}"},
                    {">=", "({0} : int) >= {1}"},
                    {"&&", "{0} && {1}"},
                    {"||", "{0} || {1}"},
                    {"not", "not {0}"},
                    {"pair", "{0}, {1}"},
                    {"fst", "fst {0}"},
                    {"snd", "snd {0}"},
                    {"if", "if {0} then {1} else {2}"},
                    {"ifz", "if {0} = 0 then {1} else {2}"},
                    {"case", "(fun n -> if n <= 0{3} then {1} else {2} (n - 1)) {0}"},
                    {"recursor", "recursor {0} {1} {2}"},
                    {"print", "write {0} {1}"},
                    {"fun", "fun{parameters} -> {body}"},
                    {"fix", "let rec {name}{parameters} = {body} in {name}"},
                    {"define", "let {name}{parameters} = {body}"},
                    {"define rec", "let rec {name}{parameters} = {body}"},
                    {"and", " and {name}{parameters} = {body}"},
                    {"let", "{definition} in {body}"},
                    {"let pair", "let {name} = {value} in {body}"},
                    {"item", "{definition}\n"},
                    {"result", "let () = print_endline ({show} {0})\n"},
                    {"argument", "({show}_argument {index})"},
                    {"program", ocaml_program}},
          .helpers = {
              {"- on naturals", "let[@inline] monus (a : int) b = if a < b then 0 else a - b\n"},
              {"/", "let[@inline] quotient a b = if b = 0 then 0 else a / b\n"},
              {"%", "let[@inline] remainder a b = if b = 0 then a else a mod b\n"},
              {"^",
               "let rec power a b =\n"
               "  if b <= 0 then 1 else (if b land 1 = 1 then a else 1) * power (a * a) (b / 2)\n"},
              {"recursor",
               "let recursor n zero step =\n"
               "  let rec up p y = if p >= n then y else up (p + 1) (step p y) in up 0 zero\n"}}};
}

} // namespace pcfc::dialect
