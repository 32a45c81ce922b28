"""Fails if a file includes a header that its folder may not use.

Usage: floors.py [CHECKOUT]. The floors are those in the table of docs/architecture.md.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Only these may touch the operating system, so that all the rest builds for a browser.
NATIVE = {"runtime", "system", "codegen", "lsp", "driver", "tools"}
# These work on L_rec and what follows it, so they must not see a source language.
AFTER_TRANSLATION = {"semantics", "plain", "stack", "optimize", "lower", "codegen"}
SOURCE_LANGUAGES = {"pcf", "rec", "calculi", "dialect", "translate"}
# The reference engines judge the compiler, so the two share no code.
ENGINES = {"semantics"}
COMPILER = {"translate", "plain", "stack", "optimize", "lower", "codegen"}
PORTABLE_LLVM = ("llvm/ADT/", "llvm/Config/", "llvm/Support/")


def read_floors(checkout: Path) -> dict[str, int]:
    table = (checkout / "docs/architecture.md").read_text(encoding="utf-8")
    return {folder: int(floor)
            for floor, folder in re.findall(r"(?m)^\| (\d) \| `(?:compiler/)?(\w+)` \|", table)}


def objection(user: str, header: str, floors: dict[str, int]) -> str | None:
    """Why the folder `user` may not include `header`, if it may not."""
    used = header.removeprefix("compiler/").split("/")[0]
    if used == "..":
        return "a header is named from its floor's folder, without `..`"
    if used == "llvm" and user != "codegen" and not header.startswith(PORTABLE_LLVM):
        return "only `codegen` may use LLVM's code generator"
    # The standard library has a header <compare>.
    if used == user or used not in floors or "/" not in header:
        return None
    if floors[used] >= floors[user] and (user, used) not in {("system", "support"),
                                                             ("tools", "driver")}:
        return f"`{used}` is on floor {floors[used]}, and `{user}` on floor {floors[user]}"
    if used in NATIVE and user not in NATIVE:
        return f"`{user}` must build for a browser, and `{used}` does not"
    if used in SOURCE_LANGUAGES and user in AFTER_TRANSLATION:
        return "nothing after `translate` may see a source language"
    if used in ENGINES and user in COMPILER:
        return "the compiler may share no code with the reference engines"
    return None


def crossings(checkout: Path) -> Iterator[str]:
    floors = read_floors(checkout)
    folders = [path for path in (checkout / "compiler").iterdir() if path.is_dir()]
    for folder in sorted([*folders, checkout / "runtime", checkout / "tools"]):
        if folder.name not in floors:
            yield f"{folder.relative_to(checkout)}: docs/architecture.md gives this folder no floor"
            continue
        for path in sorted([*folder.rglob("*.h"), *folder.rglob("*.cpp")]):
            for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
                include = re.match(r'\s*#\s*include\s*["<](.*?)[">]', line)
                if include and (reason := objection(folder.name, include[1], floors)):
                    yield f"{path.relative_to(checkout)}:{number}: {include[1]}: {reason}"


def main() -> None:
    checkout = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[2]
    sys.exit("\n".join(crossings(checkout)) or None)


if __name__ == "__main__":
    main()
