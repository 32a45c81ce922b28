// The stages that read.h runs before and after type inference.
#pragma once

#include "pcf/inference/infer.h"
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
  words,   ///< `letrec`, `fun f x is t`, `fix f t`, and `num` or `int` after a binder's arrow.
  symbols, ///< `⟨a, b⟩`, `s(z)`, and `ι` after a binder's arrow.
  all,     ///< SML's `let val`.
};

struct ParseOptions {
  /// Even if the program does not name the type `int`.
  bool integers = false;
  Spellings spellings = Spellings::all;
  /// No item can spoil another. One that asks for the other kind of numbers is an error, and
  /// after any error reading goes on at the next definition that is indented no further.
  bool isolates_items = false;
};

struct Parsed {
  Program program;
  /// The first error is that the text ends too soon.
  bool unfinished = false;
  /// The first set that gives this same reading.
  Spellings spellings_used = Spellings::standard;
};

/// Gives a tree whose names are not yet resolved. After a syntax error it goes on with the next
/// item. The names of a broken item stay defined, so that their uses cause no more errors. At a
/// limit it leaves the rest of the text unread.
Parsed parse(const support::SourceFile& source, support::Diagnostics& diagnostics,
             ParseOptions options = {});

struct ResolveOptions {
  /// General recursion is an error.
  bool total = false;
  /// An undefined name is no error, but one of Item::free_variables.
  bool open = false;
};

/// Replaces each Unresolved by a Variable or by what is predefined, or else reports it. It stops at
/// a flood of errors.
void resolve(Program& program, support::Diagnostics& diagnostics, ResolveOptions options = {});

/// The program may have errors.
void warn(const TypedProgram& program, const support::SourceFile& source,
          support::Diagnostics& diagnostics);

} // namespace pcfc::pcf
