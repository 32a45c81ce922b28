#include "frontend/render.h"

#include <gtest/gtest.h>

namespace pcfc::frontend {
namespace {

using support::Diagnostic;
using support::SourceFile;

std::string error_at(const std::string& text, std::string_view part, Style style = Style::plain) {
  const auto begin = static_cast<std::uint32_t>(text.find(part));
  const auto end = static_cast<std::uint32_t>(begin + part.size());
  return render({.span = {begin, end}, .message = "bad"}, SourceFile("f", text), style);
}

Diagnostic with_advice() {
  Diagnostic diagnostic{.span = {4, 7}, .message = "bad"};
  return diagnostic.note("from here", support::Span{0, 3}).note("so").help("mend \"it\"");
}

TEST(Render, ShowsTheLineTheNotesAndTheHelp) {
  EXPECT_EQ(render(with_advice(), SourceFile("f", "one\ntwo\n")), R"(f:2:1: error: bad
   2 | two
     | ^^^
note: from here
   1 | one
     | ---
note: so
help: mend "it"
)");
}

TEST(Render, WritesOneJsonObjectOnALine) {
  EXPECT_EQ(render(with_advice(), SourceFile("f", "one\ntwo\n"), Style::json),
            R"({"severity":"error","message":"bad","file":"f","line":2,"column":1,"end_line":2,)"
            R"("end_column":4,"notes":[{"message":"from here","file":"f","line":1,"column":1,)"
            R"("end_line":1,"end_column":4},{"message":"so"}],"help":["mend \"it\""]})"
            "\n");
}

TEST(Render, AlignsTheUnderlineAfterTabsAndWideCharacters) {
  EXPECT_EQ(error_at("\t数 λx", "λx"), "f:1:4: error: bad\n"
                                       "   1 |     数 λx\n"
                                       "     |        ^^\n");
}

TEST(Render, UnderlinesOnlyTheFirstLineOfASpan) {
  EXPECT_EQ(error_at("a bc\nd", "bc\nd"), "f:1:3: error: bad\n   1 | a bc\n     |   ^^\n");
}

TEST(Render, MarksAnEmptySpan) {
  EXPECT_EQ(error_at("", ""), "f:1:1: error: bad\n   1 | \n     | ^\n");
}

TEST(Render, ShowsAWindowOnAHugeLine) {
  const std::string filler(100'000, '.');
  EXPECT_EQ(error_at(filler + "x" + filler, "x"),
            "f:1:100001: error: bad\n   1 | …" + filler.substr(0, 40) + "x" + filler.substr(0, 59) +
                "…\n     | " + std::string(41, ' ') + "^\n");
}

TEST(Render, PassesNoControlCharacterToTheTerminal) {
  EXPECT_EQ(error_at("\x1B[2J x", "x").find('\x1B'), std::string::npos);
}

TEST(Render, ColoursTheLabel) {
  EXPECT_NE(error_at("x", "x", Style::coloured).find("\x1B[1;31merror:\x1B[0m"), std::string::npos);
}

TEST(Render, GivesAnErrorWithNoPlaceItsNotes) {
  EXPECT_EQ(render_error("bad\nmend it\n"), "pcfc: error: bad\nnote: mend it\n");
  EXPECT_EQ(render_error("caf\xE9", Style::json),
            "{\"severity\":\"error\",\"message\":\"caf\uFFFD\",\"notes\":[],\"help\":[]}\n");
}

} // namespace
} // namespace pcfc::frontend
