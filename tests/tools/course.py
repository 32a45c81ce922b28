"""A stand-in for a course's interpreter: course.py DIALECT FAULT FILE.

It reads just the dialect's grammar, in which every operand is an atom, and refuses anything else
with status 1. It keeps the dialect's rules for names too. FAULT is `none`, or names a mistake to
make.
"""

import re
import sys
from typing import Any

Tree = tuple[Any, ...]

KEYWORDS = {
    "fd4": "let rec in fun fix ifz then else print type",
    "miniml": "let fun is if then else true false int bool",
    "dowek-levy": "let in fun fix ifz then else",
}
OPERATORS = {"fd4": "+ -", "miniml": "+ - * = <", "dowek-levy": "+ - * /"}
NAMES = {"fd4": "[a-z][a-z0-9]*", "miniml": "[a-z]+", "dowek-levy": "[a-z][a-z0-9]*"}
TOKEN = r'"[^"\n]*"|->|;;|[A-Za-z][a-z0-9]*|[0-9]+|\S'


class Reader:
    def __init__(self, dialect: str, text: str, fault: str) -> None:
        self.dialect, self.fault = dialect, fault
        self.tokens = ["", *reversed(re.findall(TOKEN, text))]

    def accept(self, *choices: str) -> str:
        return self.tokens.pop() if self.tokens[-1] and self.tokens[-1] in choices else ""

    def expect(self, *choices: str) -> str:
        return self.accept(*choices) or sys.exit(f"syntax error at `{self.tokens[-1]}`")

    def at_name(self) -> bool:
        word = self.tokens[-1]
        return bool(re.fullmatch(NAMES[self.dialect], word)) and (
            word not in KEYWORDS[self.dialect].split())

    def name(self) -> str:
        return self.tokens.pop() if self.at_name() else self.expect()

    def type(self) -> None:
        if self.accept("("):
            self.type()
            self.expect(")")
        else:
            self.expect(*(["Nat"] if self.dialect == "fd4" else ["int", "bool"]))
        if self.accept("->"):
            self.type()

    def groups(self, least: int, most: int = 99) -> list[str]:
        names: list[str] = []
        while len(names) < least or (len(names) < most and self.tokens[-1] == "("):
            self.expect("(")
            names.append(self.name())
            self.annotation()
            self.expect(")")
        return names

    def annotation(self) -> None:
        self.expect(":")
        self.type()

    def function(self, names: list[str], separator: str) -> Tree:
        self.expect(separator)
        body = self.term()
        for name in reversed(names):
            body = ("fun", name, body)
        return body

    def definition(self) -> tuple[str, Tree]:
        is_recursive = self.dialect == "fd4" and self.accept("rec")
        name, parameters = self.name(), []
        if self.dialect == "fd4":
            parameters = self.groups(1 if is_recursive else 0)
            self.annotation()
        value = self.function(parameters, "=")
        return name, ("fix", name, value) if is_recursive else value

    def fun(self) -> Tree:
        if self.dialect != "miniml":
            return self.function(self.groups(1) if self.dialect == "fd4" else [self.name()], "->")
        name, parameters = self.name(), self.groups(1, 1)
        self.annotation()
        if parameters == [name]:
            sys.exit(f"syntax error: the function `{name}` hides its parameter")
        return "fix", name, self.function(parameters, "is")

    def fix(self) -> Tree:
        if self.dialect != "fd4":
            name = self.name()
            self.expect("fun")
            return "fix", name, self.fun()
        name, *parameters = self.groups(2)
        assert self.fault != "long-fix" or len(parameters) == 1
        return "fix", name, self.function(parameters, "->")

    def term(self) -> Tree:
        is_miniml = self.dialect == "miniml"
        if self.accept("fun"):
            return self.fun()
        if not is_miniml and self.accept("fix"):
            return self.fix()
        if not is_miniml and self.accept("let"):
            name, value = self.definition()
            return "let", name, value, self.expect("in") and self.term()
        if keyword := self.accept("if" if is_miniml else "ifz"):
            return (keyword, self.term(), self.expect("then") and self.term(),
                    self.expect("else") and self.term())
        if is_miniml and (truth := self.accept("true", "false")):
            return "value", truth == "true"
        if self.dialect == "fd4" and self.accept("print"):
            text = self.tokens.pop() if self.tokens[-1].startswith('"') else self.expect()
            return "print", text[1:-1], self.atom()
        term = self.atom()
        if operator := self.accept(*OPERATORS[self.dialect].split()):
            return operator, term, self.atom()
        while self.at_name() or self.tokens[-1].isdigit() or self.tokens[-1] == "(":
            term = ("apply", term, self.atom())
        return term

    def atom(self) -> Tree:
        if self.accept("("):
            term = self.term()
            self.expect(")")
            return term
        if self.tokens[-1].isdigit():
            return "value", int(self.tokens.pop())
        return "name", self.name()

    def program(self) -> list[tuple[str, Tree]]:
        """A result has no name."""
        items = [("", self.term())] if self.dialect == "dowek-levy" else []
        while self.tokens[-1]:
            if self.dialect == "miniml":
                items.append(self.definition() if self.accept("let") else ("", self.term()))
                self.expect(";;")
            else:
                self.expect(*(["let"] if self.dialect == "fd4" else []))
                name, value = self.definition()
                if name in dict(items):
                    sys.exit(f"syntax error: `{name}` is already declared")
                items.append((name, value))
        return items


def mentions(tree: object, name: str) -> bool:
    return tree == ("name", name) or (
        isinstance(tree, tuple) and any(mentions(part, name) for part in tree))


def calculate(dialect: str, fault: str, operator: str, left: int, right: int) -> int:
    if operator == "/":
        return left // right
    if operator == "-" and dialect == "fd4" and fault != "below-zero":
        return max(left - right, 0)
    result = {"+": left + right, "-": left - right, "*": left * right, "=": left == right,
              "<": left < right}[operator]
    assert abs(result) < 2 ** 31 and (result >= 0 or dialect != "dowek-levy")
    return result


def evaluate(dialect: str, fault: str, tree: Tree, scope: dict[str, Any]) -> Any:
    def value(part: Tree, **names: Any) -> Any:
        return evaluate(dialect, fault, part, scope | names)

    kind, *parts = tree
    if kind in ("value", "name"):
        return parts[0] if kind == "value" else scope[parts[0]]
    if kind == "fun":
        return parts[0], parts[1], scope
    if kind == "fix":
        own = dict(scope)
        own[parts[0]] = evaluate(dialect, fault, parts[1], own)
        return own[parts[0]]
    if kind == "let":
        name, defined, body = parts
        is_dropped = fault == "unused-let" and not mentions(body, name)
        return value(body) if is_dropped else value(body, **{name: value(defined)})
    if kind in ("if", "ifz"):
        return value(parts[1] if bool(value(parts[0])) == (kind == "if") else parts[2])
    if kind == "print":
        number = value(parts[1])
        print(f"{parts[0]}{number}")
        return number
    order = -1 if fault == "right-to-left" else 1
    left, right = [value(part) for part in parts[::order]][::order]
    if kind != "apply":
        return calculate(dialect, fault, kind, left, right)
    parameter, body, captured = left
    around = captured | scope if fault == "dynamic-scope" else captured
    return evaluate(dialect, fault, body, around | {parameter: right})


def main(dialect: str, fault: str, path: str) -> None:
    with open(path, encoding="utf-8") as file:
        items = Reader(dialect, file.read(), fault).program()
    scope: dict[str, Any] = {}
    for name, tree in items:
        value = evaluate(dialect, fault, tree, scope)
        scope = scope | {name: value}
        if dialect == "miniml":
            shown = "<fun>" if isinstance(value, tuple) else str(value).lower()
            print(f"{name or '-'} : some type = {shown}")
        elif not name:
            print(value)


if __name__ == "__main__":
    sys.setrecursionlimit(20_000)
    main(*sys.argv[1:])
