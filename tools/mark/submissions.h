// The students' files, which are trusted in nothing.
#pragma once

#include "support/source.h"

#include <string>
#include <vector>

namespace pcfc::tools {

struct Submission {
  /// A file's name, so it has no `/`.
  std::string student;
  std::string path;
};

/// In the order of the students' names. Throws a Failure if a path is missing, or two have one
/// name.
std::vector<Submission> list_submissions(const std::vector<std::string>& paths);

struct Work {
  /// Each is named without its folder.
  std::vector<support::SourceFile> files;
  /// A line for each file that is left out.
  std::vector<std::string> refusals;
};

Work load_work(const Submission& submission);

} // namespace pcfc::tools
