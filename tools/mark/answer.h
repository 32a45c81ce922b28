// One student's answer to one exercise, as programs that can be run.
//
// The prelude, the model, the sheet's terms and the student's files are parsed into one tree, in
// that order, so the student's text changes how nothing else is read. Names are then resolved three
// times: the model's below the prelude, the student's below the prelude and the given answers, and
// the sheet's below the prelude and the student's answers. Each program has only the items that it
// needs.
#pragma once

#include "mark/sheet.h"
#include "pcf/inference/infer.h"

#include <span>

namespace pcfc::tools {

/// Why an answer, or a test of it, has failed before it could run.
struct Mistake {
  /// As the student reads it. It ends in a line end.
  std::string text;
};

class Answer {
public:
  /// All but the constructor throw Mistake.
  Answer(const Sheet& sheet, const Exercise& exercise, std::span<const support::SourceFile> files);

  /// The answer must be there, keep to the exercise's restrictions, and have its type.
  void check();
  /// The exercise's `type` must be a type.
  void check_written_type();

  /// A line for the feedback, if the answer is defined more than once.
  [[nodiscard]] std::string remark() const;

  /// Each is a program with one result.
  pcf::TypedProgram test(std::size_t index);
  pcf::TypedProgram own();
  pcf::TypedProgram model();

private:
  using Items = std::vector<pcf::Item>;

  [[nodiscard]] Items items_between(std::size_t first_part, std::size_t end_part) const;
  void resolve_below_prelude(const Items& items);
  Items with_given(const Items& written);
  [[nodiscard]] pcf::BinderId last_definition(const Items& items, std::string_view name) const;
  pcf::Item alias(pcf::BinderId binder);

  pcf::TermId use(pcf::BinderId binder);
  pcf::TermId sheet_term(std::size_t part);
  /// A term that gives `term` the type that the answer must have.
  pcf::TermId with_wanted_type(pcf::TermId term);
  Items items_for(pcf::TermId term);
  /// Infers the types in `whole`, and gives the program of its part `result`.
  pcf::TypedProgram typed(pcf::TermId result, pcf::TermId whole = {});
  std::string type_of(pcf::TermId term);

  void check_sound(const pcf::Item& item);
  [[nodiscard]] bool is_students(support::Span span) const;
  [[noreturn]] void blame_missing() const;
  [[noreturn]] void blame(support::Diagnostic error) const;

  const Sheet& sheet_;
  const Exercise& exercise_;
  support::SourceFile source_;
  /// The part that is the student's first file.
  std::size_t first_file_;
  support::Diagnostics diagnostics_;
  pcf::Program program_;
  Items prelude_;
  /// Each item is below all that it uses.
  Items all_;
  pcf::BinderId answer_;
  pcf::BinderId model_answer_;
};

/// The first use, in the student's `items`, of what the exercise does not allow.
std::optional<support::Diagnostic> find_forbidden(const pcf::Program& program,
                                                  std::span<const pcf::Item> items,
                                                  support::Span prelude, const Exercise& exercise);

} // namespace pcfc::tools
