#include "mark/submissions.h"

#include "harness/files.h"
#include "mark/tables.h"
#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <filesystem>

namespace pcfc::tools {
namespace {

namespace fs = std::filesystem;

/// For all the files of one student.
constexpr std::uintmax_t most_bytes = 1U << 20U;

bool is_pcf(const fs::path& path) {
  return llvm::StringRef(path.extension().native()).equals_insensitive(".pcf");
}

std::string student_of(const std::string& written) {
  std::error_code error;
  if (!exists(fs::symlink_status(written, error)))
    support::cannot_read(printable(written), error.message());
  fs::path path = fs::absolute(written).lexically_normal();
  if (!path.has_filename())
    path = path.parent_path();
  return fs::is_directory(path, error) && !is_pcf(path) ? path.filename() : path.stem();
}

std::vector<fs::path> files_of(const fs::path& submission) {
  if (!is_directory(fs::symlink_status(submission)))
    return {submission};
  std::vector<fs::path> files;
  // Some systems put a hidden file of their own beside each file.
  for (const fs::path& file : fs::directory_iterator(submission))
    if (is_pcf(file) && !file.filename().native().starts_with('.'))
      files.push_back(file);
  std::ranges::sort(files);
  return files;
}

} // namespace

std::vector<Submission> list_submissions(const std::vector<std::string>& paths) {
  std::vector<Submission> all;
  all.reserve(paths.size());
  for (const std::string& path : paths)
    all.push_back(
        {student_of(path), path.size() > 1 ? llvm::StringRef(path).rtrim('/').str() : path});
  std::ranges::stable_sort(all, {}, &Submission::student);
  if (const auto twin = std::ranges::adjacent_find(all, {}, &Submission::student);
      twin != all.end())
    throw support::Failure(
        support::ExitStatus::rejected,
        printable(fmt::format("two submissions have the name '{}': '{}' and '{}'", twin->student,
                              twin->path, twin[1].path)));
  return all;
}

Work load_work(const Submission& submission) {
  Work work;
  const auto or_refuse = [&](auto read) {
    try {
      read();
    } catch (const std::runtime_error& error) {
      work.refusals.push_back(printable(error.what()));
    }
  };
  std::vector<fs::path> files;
  or_refuse([&] { files = files_of(submission.path); });
  if (files.empty())
    work.refusals.emplace_back("the folder has no .pcf file");
  std::uintmax_t room = most_bytes;
  for (const fs::path& file : files)
    or_refuse([&] {
      const std::string name = printable(file.filename());
      // A link could lead to the model, or to another student's work.
      if (!is_regular_file(fs::symlink_status(file)))
        support::cannot_read(name, "it is a link, or no regular file");
      const std::uintmax_t size = file_size(file);
      if (size > room)
        support::cannot_read(name, fmt::format("a submission may have {} MiB", most_bytes >> 20U));
      room -= size;
      work.files.push_back(support::decode_source(name, read_file(file)));
    });
  return work;
}

} // namespace pcfc::tools
