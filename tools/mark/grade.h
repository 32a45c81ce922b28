// The mark for one exercise.
#pragma once

#include "mark/sheet.h"

#include <span>

namespace pcfc::tools {

struct Grade {
  std::size_t passed = 0;
  std::size_t checks = 1;
  /// The reason for each check that has failed.
  std::string feedback = {};

  [[nodiscard]] double points(const Exercise& exercise) const;
};

/// Works in a child process, so that no file can take the marker down.
Grade grade(const Sheet& sheet, const Exercise& exercise,
            std::span<const support::SourceFile> files);

/// Reports each term and type of the sheet that is wrong, and each check that the model fails.
void check_sheet(const Sheet& sheet, support::Diagnostics& diagnostics);

} // namespace pcfc::tools
