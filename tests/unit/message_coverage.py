"""Fails if the readers of PCF and L_rec have a message that no unit test provokes.

The arguments are the unit tests' executables, whose tests of errors write out what they provoke.
Each phrase among the readers' string literals must be found there.
"""

import re
import subprocess
import sys
from pathlib import Path

COMPILER = Path(__file__).resolve().parents[2] / "compiler"
SOURCES = ["pcf/**/*.cpp", "lrec/read.cpp", "lrec/reader/*.cpp", "support/diagnostic.cpp",
           "support/scanner.cpp"]

STRING = r'"(?:[^"\\\n]|\\.)*"'
LITERAL = re.compile(rf"""
    //.* | '(?:[^'\\]|\\.)'                  # Comments and characters may hold quotes.
  | \b(?:bug|ensure)\([^;]*;                 # No program provokes these.
  | \bspelt\([^;]*;                          # Source text, for a term that is shown.
  | \{{{STRING},\s*(?=\{{")                  # The spellings of a missing construct.
  | R"\((?P<raw>.*?)\)"
  | (?P<adjacent>(?:{STRING}\s*)+)""", re.VERBOSE)


def phrases(code):
    for found in LITERAL.finditer(code):
        joined = "".join(part[1:-1] for part in re.findall(STRING, found["adjacent"] or ""))
        text = found["raw"] or re.sub(r'\\(["\\])', r"\1", joined)
        if " " in text and re.search("[a-z]{2}", text):
            yield text


def pattern(phrase):
    """A field of a format stands for any text."""
    return ".*".join(map(re.escape, re.split(r"\{\d?(?::\w+)?\}", phrase.strip("\n"))))


def main():
    provoked = "".join(subprocess.check_output([test, "--gtest_filter=Errors.*:Read.*"],
                                               encoding="utf-8") for test in sys.argv[1:])
    messages = [(path, phrase) for glob in SOURCES for path in sorted(COMPILER.glob(glob))
                if re.search("[Dd]iagnostic|MissingConstruct",
                             code := path.read_text(encoding="utf-8"))
                for phrase in phrases(code)]
    missed = [f"{path}: {phrase}" for path, phrase in messages
              if not re.search(pattern(phrase), provoked)]
    print(*missed, f"{len(missed)} of {len(messages)} phrases are reached by no test", sep="\n")
    return 1 if missed or not messages else 0


if __name__ == "__main__":
    sys.exit(main())
