#include "calculi/file_ends.h"

namespace pcfc::calculi {

void reject_if_empty(support::Scanner& scanner, support::Diagnostics& diagnostics) {
  if (scanner.at(support::TokenKind::end))
    diagnostics.reject({}, "the program is empty: it has no term");
}

void expect_end_of_term(support::Scanner& scanner) {
  const bool separated = scanner.accept(";");
  if (scanner.at(support::TokenKind::end))
    return;
  const bool stray_bracket = scanner.at(")");
  support::Diagnostic& error = scanner.report_expected("the end of the file");
  if (stray_bracket)
    error.note("no bracket is open here");
  else if (separated)
    error.note("a file of this kind holds one term");
  throw support::Rejected();
}

} // namespace pcfc::calculi
