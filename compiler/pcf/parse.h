// Text to a syntax tree whose names are not yet resolved.
#pragma once

#include "pcf/syntax.h"
#include "support/diagnostic.h"
#include "support/source.h"

#include <cstdint>

namespace pcfc::pcf {

/// The spellings of other textbooks whose text can have a second reading. Each set includes those
/// above it, and a program is read with the first set that makes it sound. So a spelling that is
/// added in a new last set changes the meaning of no program.
enum class Spellings : std::uint8_t {
  standard,
  words, ///< `letrec`, `fun f x is t`, `fix f t`, and `num` or `int` after a binder's arrow.
  all,   ///< `⟨a, b⟩`, `s(z)`, and `ι` after a binder's arrow.
};

struct ParseOptions {
  /// Even if the program does not name the type `int`.
  bool integers = false;
  Spellings spellings = Spellings::all;
};

struct Parsed {
  Program program;
  /// The first error is that the text ends too soon.
  bool unfinished = false;
  /// The first set that gives this same reading.
  Spellings spellings_used = Spellings::standard;
};

/// After a syntax error it goes on with the next item. The names of a broken item stay defined,
/// so that their uses cause no more errors. At a limit it leaves the rest of the text unread.
Parsed parse(const support::SourceFile& source, support::Diagnostics& diagnostics,
             ParseOptions options = {});

} // namespace pcfc::pcf
