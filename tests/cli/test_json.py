"""--format=json for the stages of L_rec."""

import json
from typing import Any

from harness import CliTest

FORMS = {
    "S": "S {0}", "lambda": "\\{x}. {0}", "apply": "{0} {1}", "pair": "<{0}, {1}>",
    "let-pair": "let <{x}> = {0} in {1}", "rec": "rec {0} {1} {2} {3}",
    "copy": "copy {0} as {x} in {1}", "erase": "erase {0} in {1}", "let": "let {x} = {0} in {1}",
    "ifz": "ifz {0} then {1} else {2}"}


def source(term: Any) -> str:
    if term["kind"] == "variable":
        return f"v{term['id']}"
    if term["kind"] not in FORMS:
        return term.get("source") or term.get("name") or term["value"]
    return FORMS[term["kind"]].format(
        *(f"({source(part)})" for part in term["parts"]),
        x=", ".join(f"v{variable['id']}" for variable in term.get("binds", [])))


class Trees(CliTest):
    def emit(self, text: str, stage: str = "lrec") -> str:
        return self.pcfc(self.write("a.pcf", text).name, f"--emit={stage}", "--format=json")

    def test_the_tree_is_the_program(self) -> None:
        text = ("let rec f (a, b) c = ifz a then b else f (a - 1, b + b) 0\n"
                'print "{n} " (f (3, 1) 5) + 1')
        for stage in ("lrec", "lrec-pure", "lrec-opt"):
            with self.subTest(stage):
                program = json.loads(self.emit(text, stage))
                self.assertEqual(program["version"], 1)
                items = [f"def {it['name']} = {source(it['term'])}"
                         for it in program["definitions"]]
                self.write("b.lrec", ";".join(items + [source(program["results"][0]["term"])]))
                self.assertEqual(self.pcfc("run", "b.lrec"), "{n} 8\n9\n")

    def test_types_and_places(self) -> None:
        program = json.loads(self.emit("\n(* é *) fun n -> n == 100000000000000000000"))
        [result] = program["results"]
        types = program["types"]
        self.assertEqual([types[part]["kind"] for part in types[result["type"]]["parts"]],
                         ["N", "Bool"])
        self.assertEqual(result["term"]["binds"][0]["span"],
                         {"file": "a.pcf", "line": 2, "column": 13,
                          "end_line": 2, "end_column": 14})
        self.assertIn("100000000000000000000", source(result["term"]))

    def test_a_deep_term(self) -> None:
        self.assertEqual(self.emit("succ (" * 20000 + "0" + ")" * 20000).count('"succ"'), 20000)

    def test_shared_types_are_written_once(self) -> None:
        lets = "".join(f"let p{n + 1} = (p{n}, p{n}) in " for n in range(14))
        self.assertLess(len(self.emit(f"let p0 = 0 in {lets} (fun p -> 0) p14")), 50000)

    def test_other_stages_and_formats_are_refused(self) -> None:
        self.assertIn("applies only", self.refusal(2, "a.pcf", "--emit=llvm", "--format=json"))
        self.assertIn("latex", self.refusal(2, "a.pcf", "--emit=lrec", "--format=latex"))
