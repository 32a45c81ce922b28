"""How soon an endless recursion is reported."""

from builders import Builders

PCF = "let rec down n = 1 + down (n + 1) * 2 - n\n"
C = ("long down(long n) { return 1 + down(n + 1) * 2 / (n | 1); }\n"
     "int main(void) { return down(0); }\n")


def speed_up(builders: Builders) -> float:
    """Over the like in C, which fills a stack of the same 4 GiB page by page."""
    source = builders.work / "overflow.pcf"
    source.write_text(PCF, encoding="utf-8")
    source.with_suffix(".c").write_text(C, encoding="utf-8")
    peer = builders.work / "overflow-c"
    builders.stopwatch.run(["cc", "-O2", source.with_suffix(".c"), "-o", peer])
    ours = builders.stopwatch.best(["sh", "-c", 'PCF_STACK=4G "$0" 0; test $? = 3',
                                    builders.compile(source, "overflow")])
    crash = 'ulimit -c 0; ulimit -s 4194304 && "$0"; test $? = 139'
    return builders.stopwatch.best(["sh", "-c", crash, peer]) / ours
