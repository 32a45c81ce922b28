// pcf-mark: marks a class's submissions against a sheet.

#include "frontend/render.h"
#include "harness/files.h"
#include "harness/tool.h"
#include "harness/workers.h"
#include "mark/grade.h"
#include "mark/submissions.h"
#include "mark/tables.h"
#include "support/failure.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <unistd.h>

#include <atomic>
#include <iostream>

namespace pcfc::tools {
namespace {

struct Request {
  std::string sheet;
  std::vector<std::string> submissions;
  std::string csv;
  std::string feedback;
  std::uint64_t jobs = available_processors();
};

Sheet load_sheet(const std::string& path) {
  const support::SourceFile file = system::load_source(path);
  support::Diagnostics diagnostics;
  Sheet sheet;
  try {
    system::run_on_deep_stack([&] {
      sheet = read_sheet(file, diagnostics);
      check_sheet(sheet, diagnostics);
    });
    diagnostics.reject_if_errors();
  } catch (const support::Rejected&) {
    for (const support::Diagnostic& error : diagnostics.all())
      std::cerr << frontend::render(error, file);
    throw;
  }
  return sheet;
}

/// This comes before the work, whose results would otherwise be lost.
void check_csv_path(const Request& request) {
  const auto refuse = [&](std::string_view reason) {
    throw support::Failure(support::ExitStatus::rejected,
                           fmt::format("cannot write '{}': {}", request.csv, reason));
  };
  const llvm::StringRef folder = llvm::sys::path::parent_path(request.csv);
  if (llvm::sys::fs::is_directory(request.csv) ||
      !(folder.empty() || llvm::sys::fs::is_directory(folder)))
    refuse("it is a folder, or its folder does not exist");
  // `--csv *.pcf` would take the first submission.
  if (llvm::sys::fs::equivalent(request.csv, request.sheet) ||
      (llvm::sys::fs::exists(request.csv) &&
       llvm::StringRef(request.csv).ends_with_insensitive(".pcf")))
    refuse("it is the sheet, or a source file");
}

/// Gives the student's row of the table.
std::vector<std::string> mark(const Sheet& sheet, const Submission& submission,
                              const Request& request) {
  std::vector row{printable(submission.student)};
  const Work work = load_work(submission);
  std::string feedback;
  for (const std::string& refusal : work.refusals) {
    std::cerr << fmt::format("pcf-mark: warning: {}: {}\n", row.front(), refusal);
    feedback += refusal + "\n\n";
  }
  double total = 0;
  double most = 0;
  for (const Exercise& exercise : sheet.exercises) {
    const Grade found = grade(sheet, exercise, work.files);
    total += found.points(exercise);
    most += exercise.points;
    row.push_back(format_points(found.points(exercise)));
    feedback += fmt::format("{}: {} of {}\n{}\n", exercise.name.text, row.back(),
                            format_points(exercise.points), found.feedback);
  }
  row.push_back(format_points(total));
  if (!request.feedback.empty())
    write_file(fmt::format("{}/{}.txt", request.feedback, submission.student),
               fmt::format("{}total: {} of {}\n", feedback, row.back(), format_points(most)));
  return row;
}

int mark_all(const Request& request) {
  const std::vector<Submission> submissions = list_submissions(request.submissions);
  if (!request.feedback.empty())
    make_folder(request.feedback);
  check_csv_path(request);
  const Sheet sheet = load_sheet(request.sheet);

  Table table(1 + submissions.size());
  table.front() = {"student"};
  for (const Exercise& exercise : sheet.exercises)
    table.front().push_back(exercise.name.text);
  table.front().emplace_back("total");
  const bool shows_progress = isatty(STDERR_FILENO) != 0;
  std::atomic<std::size_t> marked = 0;
  run_jobs(submissions.size(), request.jobs, [&](std::uint64_t index) {
    table[1 + index] = mark(sheet, submissions[index], request);
    if (shows_progress)
      std::cerr << fmt::format("{} of {} marked\r", ++marked, submissions.size());
    return true;
  });
  if (shows_progress)
    std::cerr << "\033[K";
  if (!request.csv.empty())
    write_file(request.csv, as_csv(table));
  print(as_columns(table));
  return 0;
}

} // namespace
} // namespace pcfc::tools

int main(int argc, char** argv) {
  using namespace pcfc::tools;
  Tool tool("pcf-mark", "Marks submissions in PCF against a sheet of exercises.",
            "A table of marks goes to standard output. The status is 0 when all were marked.");
  Request request;
  tool.operand("SHEET", "A TOML file of exercises", request.sheet);
  tool.operands("SUBMISSION", "A student's PCF file, or a folder of such files",
                request.submissions);
  tool.option({"--csv", "FILE", "Also write the marks for a spreadsheet"}, request.csv);
  tool.option({"--feedback", "FOLDER", "Write STUDENT.txt, with the reason for each lost point"},
              request.feedback);
  tool.number({"-j,--jobs", "N", "Submissions to mark at once"}, request.jobs);
  return tool.run(argc, argv, [&] { return mark_all(request); });
}
