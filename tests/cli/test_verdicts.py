"""No verdict of `pcfc compare` is false, on generated terms and on mutations of them."""

import json
import random
import re
import subprocess
from collections import Counter

from harness import PATIENCE, PCFC, CliTest

MODES = [[], [], ["--strategy=strict"], ["--strategy=value"], ["--integers"]]


class Terms:
    """A term is a list of texts and of subterms, with its type and scope, so it can be mutated."""

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.made = []

    def type(self, depth):
        if depth == 0 or self.chance.random() < 0.25:
            return self.chance.choice(["nat", "bool", "bool", "bool"])
        return (self.type(depth - 1), self.chance.choice(["->", "->", "*"]), self.type(depth - 1))

    def term(self, type, scope, size):
        parts = self.parts(type, scope, size)
        self.made.append((parts, type, scope))
        return parts

    def parts(self, type, scope, size):
        pick, name = self.chance.random(), f"v{len(scope)}"

        def sub(wanted=type, *bound):
            return self.term(wanted, scope + list(bound), size - 1)

        if pick < 0.04:
            return [self.chance.choice(["⊥", "(fix x -> x)"])]
        if scope and pick < 0.7 and size > -2:
            text, found = self.chance.choice(scope)
            use = [text]
            while found != type and isinstance(found, tuple):
                if found[1] == "->":
                    use, found = ["(", use, sub(found[0]), ")"], found[2]
                else:
                    side = self.chance.choice([0, 2])
                    use, found = ["(", "fst" if side == 0 else "snd", use, ")"], found[side]
            if found == type and pick < 0.45:
                return use
            if isinstance(found, str) and size > 0:
                keyword = "(if" if found == "bool" else "(ifz"
                return [keyword, use, "then", sub(), "else", sub(), ")"]
        if type == "bool":
            return [self.chance.choice(["true", "false"])]
        if type == "nat":
            return ["(", sub(), "+ 1)"] if pick > 0.9 else [str(self.chance.randrange(3))]
        if type[1] == "*":
            return ["(", sub(type[0]), ",", sub(type[2]), ")"]
        return [f"(fun {name} ->", self.term(type[2], scope + [(name, type[0])], size), ")"]

    def mutate(self):
        parts, type, scope = self.chance.choice(self.made)
        parts[:] = self.parts(type, scope, 1)

    def context(self, type):
        text = "t"
        while isinstance(type, tuple):
            side = 2 if type[1] == "->" else self.chance.choice([0, 2])
            text = (f"({text} {spell(self.term(type[0], [], 2))})" if type[1] == "->"
                    else f"({'fst' if side == 0 else 'snd'} {text})")
            type = type[side]
        return f"fun t -> {text}"


def spell(tree):
    if isinstance(tree, tuple):
        return f"({' '.join(map(spell, tree))})"
    return tree if isinstance(tree, str) else " ".join(map(spell, tree))


class Verdicts(CliTest):
    def output(self, *words):
        return subprocess.run([PCFC, *words], cwd=self.folder, capture_output=True, text=True,
                              timeout=PATIENCE).stdout

    def compare(self, file, other, flags):
        return json.loads(self.output("compare", file, "-e", "left 0", "-e", f"{other} 0",
                                      "--format=json", "--runs=150", "--fuel=2000", *flags))

    def values(self, file, context, flags):
        """Of the two sides, each run as a program."""
        return self.output("eval", file, "--keep-going", "--fuel=100000", *flags,
                           *(f"-e({context}) ({side} 0)" for side in ("left", "right"))).split()

    def test_pcf(self):
        seen = Counter()
        for seed in range(1000):
            terms, flags = Terms(seed), MODES[seed % len(MODES)]
            type = (terms.type(2), "->", terms.type(2))
            written = spell(type).replace("nat", "int" if "--integers" in flags else "nat")
            term = terms.term(type, [], 3)
            text = f"let left _ : {written} = {spell(term)}\n"
            terms.mutate()
            text += f"let right _ : {written} = {spell(term)}\n"
            self.write("a.pcf", text)
            self.assertIn(self.compare("a.pcf", "left", flags)["verdict"], ("none", "equivalent"))
            found = self.compare("a.pcf", "right", flags)
            seen[found["verdict"]] += 1
            if found["verdict"] == "differ":
                self.assertEqual(self.values("a.pcf", found["context"], flags),
                                 [found["left"] or "⊥", found["right"] or "⊥"], text)
                self.assertNotEqual(found["left"], found["right"], text)
            for _ in range(4 if found["verdict"] == "equivalent" else 0):
                left, right = self.values("a.pcf", context := terms.context(type), flags)
                self.assertEqual(left, right, text + context)
        self.assertGreater(min(seen["differ"], seen["equivalent"]), 100, seen)

    def test_lrec_with_partial_numbers(self):
        printed = self.execute(PCFC.with_name("pcf-fuzz"), "--print", "--languages=functions",
                               "--count=200").stdout
        chance, differences = random.Random(1), 0
        for term, type in re.findall(r"(?m)^([^-\n].*) : (.*);$", printed):
            numeral = chance.choice(list(re.finditer(r"\b\d+\b|$", term)))
            mutant = (term[:numeral.start()] + chance.choice(["⊥", "(S ⊥)", "1"])
                      + term[numeral.end():]) if numeral[0] else term
            self.write("a.lrec", "".join(f"def {name} : N -o {type} = \\z. erase z in {body};\n"
                                         for name, body in [("left", term), ("right", mutant)]))
            self.assertIn(self.compare("a.lrec", "left", ["--partial"])["verdict"],
                          ("none", "equivalent"))
            found = self.compare("a.lrec", "right", ["--partial"])
            if found["verdict"] != "differ":
                continue
            differences += 1
            # The machine counts in unary, and may not reach a value.
            for value, claimed in zip(self.values("a.lrec", found["context"], ["--strategy=need"]),
                                      (found["left"], found["right"]), strict=True):
                self.assertIn(value, ("⊥", claimed), mutant)
        self.assertGreater(differences, 10)
