#include "pcf/inference/type_errors.h"

#include "pcf/describe.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace pcfc::pcf {
namespace {

using support::Span;

constexpr std::size_t most_type_nodes = 24;

/// How a name or a numeral is written. Any other term has no short spelling.
std::optional<std::string> spelling_of_leaf(const Program& syntax, TermId term) {
  if (const auto* variable = syntax.as<Variable>(term))
    return syntax.binders[variable->binder].name;
  if (const auto* constant = syntax.as<Constant>(term))
    return std::string(spelling_of(constant->primitive));
  if (const auto* number = syntax.as<Number>(term))
    return syntax.numerals[number->value].get_str();
  return std::nullopt;
}

/// The name at the head of an application, or else "the function".
std::string callee(const Program& syntax, TermId term) {
  while (const auto* apply = syntax.as<Apply>(term))
    term = apply->function;
  const std::optional<std::string> name = spelling_of_leaf(syntax, term);
  return name ? support::quote(*name) : "the function";
}

std::string_view keyword_of(const Program& syntax, TermId conditional) {
  if (const auto* plain = syntax.as<If>(conditional))
    return plain->on_number ? "ifz" : "if";
  return syntax.as<Recursor>(conditional)->result.valid() ? "rec" : "ifz";
}

std::string headline(const Program& syntax, const Expectation& expectation,
                     const std::string& expected, const std::string& found) {
  const auto say = [&](std::string_view subject, std::string_view demand) {
    return fmt::format("this {} has type `{}`, but {} `{}`", subject, found, demand, expected);
  };
  const TermId because = expectation.because;
  switch (expectation.reason) {
  case Reason::argument: return say("argument", callee(syntax, because) + " expects");
  case Reason::operand:
    return say("operand", fmt::format("`{}` expects", spelling_of(syntax.as<Binary>(because)->op)));
  case Reason::test: return say("test", fmt::format("`{}` expects", keyword_of(syntax, because)));
  case Reason::branch: return say("branch", "the first branch has type");
  case Reason::annotation: return say("term", "its annotation says");
  case Reason::pattern: return say("pattern", "what it matches has type");
  case Reason::recursion: return say("term", "the recursion needs");
  case Reason::context: break;
  }
  return say("term", "its place needs");
}

/// Whether a `nat` meets a `bool` that is one only because an `if` tests it.
bool tests_number_with_if(const TypedProgram& program, Conflict conflict) {
  const Type& expected = program.types[conflict.expected];
  const Type& found = program.types[conflict.found];
  if (expected.kind != TypeKind::nat && found.kind != TypeKind::nat)
    return false;
  const Type& other = expected.kind == TypeKind::nat ? found : expected;
  return other.kind == TypeKind::boolean &&
         llvm::any_of(program.syntax.terms, [&](const Term& term) {
           const auto* conditional = std::get_if<If>(&term.node);
           return conditional != nullptr && !conditional->on_number &&
                  program.syntax.terms[conditional->test].span == other.origin;
         });
}

/// For a function at `where` that should be none.
std::string advice_on_function(const Program& syntax, Span where, const Expectation& expectation) {
  if (expectation.reason == Reason::argument)
    return "this is a function; to pass its result, put the call in brackets: `f (g x)`";
  if (expectation.reason == Reason::operand && syntax.as<Binary>(expectation.because)->is_dotted)
    return "in PCF `·` multiplies; to apply a function, write `f x`";
  if (expectation.reason == Reason::operand && syntax.has_integers) {
    const Binary binary = *syntax.as<Binary>(expectation.because);
    if (binary.op == Operator::subtract && syntax.terms[binary.left].span == where)
      return "this `-` subtracts from a function; to pass it a negative number, write " +
             support::quote(fmt::format("{} (-{})",
                                        spelling_of_leaf(syntax, binary.left).value_or("f …"),
                                        spelling_of_leaf(syntax, binary.right).value_or("…")));
  }
  return "this is a function, so an argument may be missing";
}

std::string advice(const TypedProgram& program, Span where, const Expectation& expectation,
                   TypeId found_type, Conflict conflict) {
  const Program& syntax = program.syntax;
  const TypeKind expected = program.types[expectation.type].kind;
  const TypeKind found = program.types[found_type].kind;
  const bool wants_nat = expected == TypeKind::nat && found == TypeKind::boolean;

  if (tests_number_with_if(program, conflict))
    return "to test a number for zero, write `ifz n then … else …`, or compare it: `n == 0`";
  if (expectation.reason == Reason::test && wants_nat)
    return "to branch on a `bool`, write `if b then … else …`";
  if (expectation.reason == Reason::operand && wants_nat)
    return "this operator takes numbers; booleans have `&&`, `||` and `not`";
  if (expectation.reason == Reason::argument && expected != TypeKind::product) {
    const Apply call = *syntax.as<Apply>(expectation.because);
    const TypeId result = program.types[program.term_types[call.function]].right;
    if (syntax.as<Pair>(call.argument) != nullptr && program.types[result].kind == TypeKind::arrow)
      return "this function takes its arguments one by one: write `f a b`, not `f (a, b)`";
  }
  if (found == TypeKind::arrow && expected != TypeKind::arrow)
    return advice_on_function(syntax, where, expectation);
  return {};
}

/// Says where a type arose, unless that is the place of the error itself.
void note_origin(const Types& types, TypeId type, TypePrinter& printer, std::string_view role,
                 support::Diagnostic& error) {
  const Span origin = types[type].origin;
  if (types[type].is_truth)
    error.note(fmt::format("the result of `iszero` can only be `{}` or `bool`", types.number_name),
               origin == error.span ? std::nullopt : std::optional(origin));
  else if (origin != error.span && origin != Span())
    error.note(fmt::format("the {} `{}` comes from here", role, printer.print(type)), origin);
}

} // namespace

support::Diagnostic& report_mismatch(const TypedProgram& program, Span where, TypeId found,
                                     const Expectation& expectation, Conflict conflict,
                                     support::Diagnostics& diagnostics) {
  TypePrinter printer(program, Unknowns::as_letters, most_type_nodes);
  const std::string found_text = printer.print(found);
  const std::string expected_text = printer.print(expectation.type);
  support::Diagnostic& error =
      diagnostics.error(where, headline(program.syntax, expectation, expected_text, found_text));
  if (conflict.is_circular) {
    const std::string unknown = printer.print(conflict.expected);
    error
        .note(fmt::format("`{}` occurs in `{}`, so making them equal would need an infinite type",
                          unknown, printer.print(conflict.found)))
        .help("a function cannot take or return itself; look for a missing or extra argument");
    return error;
  }
  note_origin(program.types, conflict.expected, printer, "expected", error);
  note_origin(program.types, conflict.found, printer, "actual", error);
  if (std::string help = advice(program, where, expectation, found, conflict); !help.empty())
    error.help(std::move(help));
  return error;
}

support::Diagnostic& report_not_a_function(const TypedProgram& program, Apply apply,
                                           support::Diagnostics& diagnostics) {
  const Program& syntax = program.syntax;
  TypePrinter printer(program, Unknowns::as_letters, most_type_nodes);
  const TypeId type = program.term_types[apply.function];
  support::Diagnostic& error = diagnostics.error(
      syntax.terms[apply.function].span,
      fmt::format("this term has type `{}`, so it is not a function", printer.print(type)));
  error.note("but it is applied to this argument", syntax.terms[apply.argument].span);
  if (syntax.as<Apply>(apply.function) != nullptr)
    error.help(fmt::format("{} is given too many arguments", callee(syntax, apply.function)));
  else
    note_origin(program.types, type, printer, "type", error);
  return error.help(
      "if a new item starts at the argument, put it in the first column or after `;`");
}

} // namespace pcfc::pcf
