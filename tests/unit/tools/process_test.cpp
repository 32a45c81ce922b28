#include "harness/process.h"

#include "harness/foreign.h"

#include <gtest/gtest.h>

#include <unistd.h>

#include <csignal>
#include <string>

namespace pcfc::tools {
namespace {

Outcome shell(const std::string& line, const Limits& limits = {}) {
  return run_command({{"sh", "-c", line}, {"GREETING=hello"}}, limits);
}

TEST(Process, GivesBothStreamsAndTheStatus) {
  const Outcome outcome = shell("cat; echo $GREETING; echo oops >&2; exit 7");
  EXPECT_EQ(outcome.output, "hello\n");
  EXPECT_EQ(outcome.errors, "oops\n");
  EXPECT_TRUE(outcome.exited_with(7));
}

TEST(Process, ASignalIsNotALimit) {
  const Outcome outcome = shell("kill -TERM $$");
  EXPECT_EQ(outcome.ending, Ending::signalled);
  EXPECT_EQ(outcome.code, SIGTERM);
  EXPECT_FALSE(outcome.exhausted());
}

TEST(Process, AMissingProgramEndsWith127) {
  EXPECT_TRUE(run_command({{"/no/such/program"}}, {}).exited_with(127));
}

TEST(Process, IsStoppedAtEachLimit) {
  EXPECT_EQ(shell("while :; do :; done", {.seconds = 0.02, .clock_seconds = 600}).ending,
            Ending::out_of_time);
  EXPECT_EQ(shell("sleep 600", {.clock_seconds = 0.05}).ending, Ending::out_of_time);
  EXPECT_EQ(shell("yes", {.seconds = 60}).ending, Ending::out_of_room);
  const auto hoard = [] {
    const std::string block(std::size_t{64} << 20, 'x');
    pause();
    return static_cast<int>(block.back());
  };
  EXPECT_EQ(run_forked(hoard, {.mebibytes = 32}).ending, Ending::out_of_memory);
}

TEST(Process, DoesNotWaitForWhatTheChildLeftRunning) {
  EXPECT_TRUE(shell("sleep 600 &").succeeded());
}

TEST(Foreign, PathsSurviveTheShellInAnyQuotes) {
  const std::string path = R"(it's a "$file" {output})";
  const Foreign compiler =
      *Foreign::from({.compiler = R"(printf '%s|' {input} "{input}" '{input}' -o={output})"});
  EXPECT_EQ(run_command(*compiler.compile(path, "a b"), {}).output,
            path + "|" + path + "|" + path + "|-o=a b|");
}

} // namespace
} // namespace pcfc::tools
