// The dialects of three compiler courses.
#include "dialect/dialect.h"

namespace pcfc::dialect {

Dialect fd4() {
  return {.name = "fd4",
          .extension = ".fd4",
          .keywords = " let rec in fun fix ifz then else print type ",
          .joins_parameters = true,
          .forms = {{"nat", "Nat"},
                    {"+", "{0} + {1}"},
                    {"-", "{0} - {1}"},
                    {"ifz", "ifz {0} then {1} else {2}"},
                    {"print", "print {0} {1}"},
                    {"parameter", "({name} : {type})"},
                    {"fun", "fun{parameters} -> {body}"},
                    {"fix", "fix ({name} : {type}){parameters} -> {body}"},
                    {"define", "let {name}{parameters} : {result} = {body}"},
                    {"define rec", "let rec {name}{parameters} : {result} = {body}"},
                    {"let", "{definition} in {body}"},
                    {"item", "{definition}\n"},
                    {"result", "let {name} : Nat = print \"\" {0}\n"}}};
}

Dialect miniml() {
  return {
      .name = "miniml",
      .extension = ".miniml",
      .numbers = Numbers::integers,
      .values = "^- : .* = (.*)$",
      .keywords = " let fun is if then else true false int bool monus ",
      .forms = {{"nat", "int"},
                {"bool", "bool"},
                {"true", "true"},
                {"false", "false"},
                {"+", "{0} + {1}"},
                {"-", "{0} - {1}"},
                {"- on naturals", "monus {0} {1}"},
                {"*", "{0} * {1}"},
                {"==", "{0} = {1}"},
                {"!=", "if {0} = {1} then false else true"},
                {"<", "{0} < {1}"},
                {">", "{1} < {0}"},
                {"<=", "if {1} < {0} then false else true"},
                {">=", "if {0} < {1} then false else true"},
                {"&&", "if {0} then {1} else false"},
                {"||", "if {0} then true else {1}"},
                {"not", "if {0} then false else true"},
                {"if", "if {0} then {1} else {2}"},
                {"ifz", "if {0} = 0 then {1} else {2}"},
                {"parameter", "({name} : {type})"},
                {"fun", "fun {name}{parameters} : {result} is {body}"},
                {"fix", "fun {name}{parameters} : {result} is {body}"},
                {"define", "let {name} = {body}"},
                {"item", "{definition};;\n"},
                {"result", "{term};;\n"}},
      .helpers = {{"- on naturals", "let monus = fun f (a : int) : int -> int is fun g (b : int) "
                                    ": int is if a < b then 0 else a - b;;\n"}}};
}

/// From "Introduction to the Theory of Programming Languages", by Dowek and Lévy.
Dialect dowek_levy() {
  return {.name = "dowek-levy",
          .extension = ".pcf",
          .numbers = Numbers::never_negative,
          .keywords = " let in fun fix fixfun ifz then else ",
          .polymorphism = Polymorphism::all,
          .has_one_result = true,
          .forms = {{"+", "{0} + {1}"},
                    {"-", "{0} - {1}"},
                    {"*", "{0} * {1}"},
                    {"/", "{0} / {1}"},
                    {"ifz", "ifz {0} then {1} else {2}"},
                    {"fun", "fun{parameters} -> {body}"},
                    {"fix", "fix {name} fun{parameters} -> {body}"},
                    {"define", "let {name} = {body}"},
                    {"let", "{definition} in {body}"},
                    {"item", "{definition} in\n"},
                    {"result", "{term}\n"}}};
}

} // namespace pcfc::dialect
