"""The lint that keeps each folder on its floor."""

import shutil
import sys

from harness import CHECKOUT, CliTest


class FloorsTest(CliTest):
    def lint(self, path: str, header: str, status: int) -> str:
        shutil.rmtree(self.folder / "compiler", ignore_errors=True)
        for folder in ("docs", "compiler", path.rpartition("/")[0]):
            (self.folder / folder).mkdir(parents=True, exist_ok=True)
        shutil.copy(CHECKOUT / "docs/architecture.md", self.folder / "docs")
        self.write(path, f'// A file.\n#include "{header}"\n')
        return self.execute(sys.executable, CHECKOUT / "tools/lint/floors.py", ".",
                            status=status).stderr

    def test_each_kind_of_crossing_is_located(self) -> None:
        for path, header, reason in [
                ("compiler/plain/analysis/a.h", "optimize/context.h", "on floor 4"),
                ("compiler/lower/a.cpp", "optimize/context.h", "on floor 4"),
                ("compiler/semantics/a.cpp", "pcf/syntax.h", "source language"),
                ("compiler/lower/a.cpp", "semantics/term.h", "reference engines"),
                ("compiler/page/a.cpp", "system/pipe.h", "browser"),
                ("compiler/lower/a.cpp", "llvm/IR/Module.h", "code generator"),
                ("compiler/lrec/a.cpp", "../pcf/syntax.h", "without `..`")]:
            with self.subTest(f"{path} {header}"):
                self.assertRegex(self.lint(path, header, 1), f"^{path}:2: {header}: .*{reason}")

    def test_a_new_folder_needs_a_floor(self) -> None:
        self.assertIn("no floor", self.lint("compiler/extra/a.h", "support/id.h", 1))

    def test_a_lower_floor_may_be_used(self) -> None:
        self.assertEqual(self.lint("compiler/lower/a.cpp", "plain/program.h", 0), "")
