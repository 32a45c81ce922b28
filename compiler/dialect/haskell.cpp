// Whole programs for GHC. They are lazy, and their numbers have any size.
#include "dialect/dialect.h"

namespace pcfc::dialect {
namespace {

constexpr std::string_view haskell_program = R"hs({{-# LANGUAGE NoMonomorphismRestriction #-}}
import Data.Function (fix)
import Numeric.Natural (Natural)
import System.Environment (getArgs)
import System.IO

type N = {numbers}

number n = show (n :: N)
boolean b = if b then "true" else "false"
closure f = f `seq` "<fun>"
both first second (a, b) = first a ++ ", " ++ second b
tuple parts value = "(" ++ parts value ++ ")"
number_argument word = read word :: N
boolean_argument word = word == "true"
{helpers}
{items}
main :: IO ()
main = do
  hSetBuffering stdout LineBuffering
  arguments <- getArgs
{results}  return ()
)hs";

} // namespace

Dialect haskell() {
  return {.name = "haskell",
          .extension = ".hs",
          .strategy = support::Strategy::need,
          .numbers = Numbers::either,
          .name_suffix = "_",
          .polymorphism = Polymorphism::all,
          .joins_parameters = true,
          .has_unordered_definitions = true,
          .forms = {{"numbers", "Integer"},
                    {"numbers on naturals", "Natural"},
                    {"numeral", "({0} :: N)"},
                    {"bool", "Bool"},
                    {"true", "True"},
                    {"false", "False"},
                    {"+", "({0} :: N) + {1}"},
                    {"-", "({0} :: N) - {1}"},
                    {"- on naturals", "monus {0} {1}"},
                    {"*", "({0} :: N) * {1}"},
                    {"/", "quotient {0} {1}"},
                    {"%", "remainder {0} {1}"},
                    {"^", "power {0} {1}"},
                    {"==", "({0} :: N) == {1}"},
                    {"!=", "({0} :: N) /= {1}"},
                    {"<", "({0} :: N) < {1}"},
                    {">", "({0} :: N) > {1}"},
                    {"<=", "({0} :: N) <= {1}"},
                    {">=", "({0} :: N) >= {1}"},
                    {"&&", "{0} && {1}"},
                    {"||", "{0} || {1}"},
                    {"not", "not {0}"},
                    {"pair", "{0}, {1}"},
                    {"fst", "fst {0}"},
                    {"snd", "snd {0}"},
                    {"Y", "fix {0}"},
                    {"if", "if {0} then {1} else {2}"},
                    {"ifz", "if {0} == (0 :: N) then {1} else {2}"},
                    {"case", "(\\n -> if n <= (0 :: N){3} then {1} else {2} (n - 1)) {0}"},
                    {"recursor", "recursor {0} {1} {2}"},
                    {"fun", "\\{parameters} -> {body}"},
                    {"fix", "let {{ {name}{parameters} = {body} }} in {name}"},
                    {"define", "{name}{parameters} = {body}"},
                    {"define rec", "{name}{parameters} = {body}"},
                    {"and", "; {name}{parameters} = {body}"},
                    {"let", "let {{ {definition} }} in {body}"},
                    {"let pair", "case {value} of {{ {name} -> {body} }}"},
                    {"item", "{definition}\n"},
                    {"result", "  putStrLn ({show} {0})\n"},
                    {"argument", "({show}_argument (arguments !! {index}))"},
                    {"program", haskell_program}},
          .helpers = {
              {"- on naturals", "monus a b = if a < b then 0 else a - b :: N\n"},
              {"/", "quotient a b = a `seq` if b == 0 then 0 else quot a b :: N\n"},
              {"%", "remainder a b = if b == 0 then a else rem a b :: N\n"},
              {"^", "power a b = a `seq` a ^ max 0 (b :: N) :: N\n"},
              {"recursor",
               "recursor n zero step =\n"
               "  if n <= (0 :: N) then zero else step (n - 1) (recursor (n - 1) zero step)\n"}}};
}

} // namespace pcfc::dialect
