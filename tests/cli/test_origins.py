"""The places in the source that the page gives to pieces of register code."""

import json
import random
import re

from harness import CliTest

OPERATORS = {"+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod"}
VARIABLES = "abcdefgh"


def arithmetic(chance, leaves, roots):
    """A bracketed term over the leaves. `roots` gets the operator of each of its subterms."""
    if len(leaves) == 1:
        return leaves[0]
    cut = chance.randrange(1, len(leaves))
    operator = chance.choice("+-**/%")
    text = " ".join([arithmetic(chance, leaves[:cut], roots), operator,
                     arithmetic(chance, leaves[cut:], roots)])
    roots[text] = OPERATORS[operator]
    return f"({text})"


class Origins(CliTest):
    def test_each_operator_of_a_fused_instruction_keeps_its_origin(self):
        chance = random.Random(1)
        fused = 0
        for _ in range(40):
            leaves = list(VARIABLES[:chance.randint(3, 8)])
            leaves[-1] = chance.choice([leaves[-1], "7", "2"])
            roots = {}
            source = f"fun {' '.join(VARIABLES)} -> {arithmetic(chance, leaves, roots)}"
            page = self.pcfc("-", "--emit=html", "-o", "-", stdin=source)
            code = json.loads(re.search('id="data">(.*?)</script>', page)[1])["stages"]["machine"]
            text = code["text"]
            fused += len(re.findall(r"(?m)\b(?:div|mod)\b.*\bmul\b", text))
            for word in re.finditer(r"\b(%s)\b" % "|".join(OPERATORS.values()), text):
                mark = min((it for it in code["marks"] if it[0] <= word.start() < it[1]),
                           key=lambda it: it[1] - it[0])
                origin = source[mark[2]:mark[3]]
                self.assertEqual(roots.get(origin, roots.get(origin[1:-1])), word[0],
                                 f"{source}\n{text}")
        self.assertGreater(fused, 3)
