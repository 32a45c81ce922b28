// LLVM IR and assembly, with the origin of each line. They are compiled with line tables, which
// are read and then left out.
#include "page/page.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/Support/Regex.h>

#include <tuple>

namespace pcfc::page {
namespace {

using llvm::StringRef;
using support::Listing;
using Groups = llvm::SmallVector<StringRef>;

/// A line table gives a term by its start, with its length as the discriminator.
class Origins {
public:
  Origins(const Listing& machine, const support::SourceFile& source) {
    for (const Listing::Piece& piece : machine.pieces) {
      const support::Position start = source.position(piece.origin.begin);
      spans_[{start.line, start.column, piece.origin.size()}] = piece.origin;
    }
  }

  [[nodiscard]] support::Span at(StringRef line, StringRef column, StringRef length) const {
    return spans_.lookup({number(line), number(column), number(length)});
  }

private:
  static unsigned number(StringRef digits) {
    unsigned value = 0;
    llvm::to_integer(digits, value);
    return value;
  }

  llvm::DenseMap<std::tuple<unsigned, unsigned, unsigned>, support::Span> spans_;
};

/// The origin that each `!DILocation` gives, by its name.
llvm::StringMap<support::Span> locations_in(StringRef text, const Origins& origins) {
  const llvm::Regex scope(R"(^(![0-9]+) = !DILexicalBlockFile\(.*discriminator: ([0-9]+))");
  const llvm::Regex location(R"(^(![0-9]+) = (distinct )?!DILocation\(line: ([0-9]+), )"
                             R"(column: ([0-9]+), scope: (![0-9]+))");
  llvm::StringMap<StringRef> lengths;
  llvm::StringMap<support::Span> locations;
  Groups groups;
  for (const StringRef line : llvm::split(text, '\n'))
    if (line.starts_with('!') && scope.match(line, &groups))
      lengths[groups[1]] = groups[2];
  for (const StringRef line : llvm::split(text, '\n'))
    if (line.starts_with('!') && location.match(line, &groups))
      locations[groups[1]] = origins.at(groups[3], groups[4], lengths.lookup(groups[5]));
  return locations;
}

Listing list_ir(StringRef text, const Origins& origins) {
  const llvm::StringMap<support::Span> locations = locations_in(text, origins);
  // The metadata comes last, and goes with all the references to it.
  const llvm::Regex references(R"(((,? ![a-z._]+ ![0-9]+)+)( \{)?$)");
  const llvm::Regex debug_reference("!dbg (![0-9]+)");
  Listing listing;
  Groups groups;
  for (const StringRef line : llvm::split(text.substr(0, text.find("\n\n!")), '\n')) {
    if (!references.match(line, &groups)) {
      listing.add_line(line, {});
      continue;
    }
    const std::string code = (line.drop_back(groups[0].size()) + groups[3]).str();
    const bool is_located = debug_reference.match(StringRef(groups[1]), &groups);
    listing.add_line(code, is_located ? locations.lookup(groups[1]) : support::Span());
  }
  return listing;
}

Listing list_assembly(StringRef text, const Origins& origins) {
  const llvm::Regex location("^\t\\.loc\t[0-9]+ ([0-9]+) ([0-9]+)(.* discriminator ([0-9]+))?");
  const llvm::Regex bookkeeping("^(\t\\.(file|cfi_|size|type|p2align)|\\.L(tmp|func_))");
  Listing listing;
  support::Span origin;
  Groups groups;
  for (const StringRef line :
       llvm::split(text.substr(0, text.find("\n\t.section\t.debug_")), '\n')) {
    if (line.starts_with("\t.type"))
      origin = {};
    if (location.match(line, &groups))
      origin = origins.at(groups[1], groups[2], groups[4]);
    else if (!bookkeeping.match(line))
      listing.add_line(line, line.starts_with('\t') && !line.starts_with("\t.") ? origin
                                                                                : support::Span());
  }
  return listing;
}

} // namespace

Listing list_native(std::string_view text, frontend::Stage stage, const Listing& machine,
                    const support::SourceFile& source) {
  const Origins origins(machine, source);
  return stage == frontend::Stage::llvm ? list_ir(text, origins) : list_assembly(text, origins);
}

} // namespace pcfc::page
