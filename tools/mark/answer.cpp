#include "mark/answer.h"

#include "frontend/render.h"
#include "pcf/describe.h"
#include "pcf/needed.h"
#include "pcf/reader/reader.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

namespace pcfc::tools {
namespace {

using pcf::BinderId;
using pcf::Item;
using pcf::TermId;
using support::quote;
using support::SourceFile;

/// The parts of the source. The tests follow the type.
constexpr std::size_t prelude_part = 0;
constexpr std::size_t model_part = 1;
constexpr std::size_t type_part = 2;

/// Every part is a prelude, so none has results, and each is read to its own end.
SourceFile join_parts(const Sheet& sheet, const Exercise& exercise,
                      std::span<const SourceFile> files) {
  std::vector parts{sheet.prelude, sheet.model};
  parts.emplace_back("",
                     fmt::format("let _ = (⊥ : {}\n)", exercise.type ? exercise.type->text : "'a"));
  for (const Test& test : exercise.tests)
    parts.emplace_back("", fmt::format("let _ = ({}\n)", test.term.text));
  llvm::append_range(parts, files);
  return {parts, SourceFile("", "")};
}

void for_each_term(const pcf::Program& program, TermId term, llvm::function_ref<void(TermId)> see) {
  see(term);
  for (const TermId child : program.children(term))
    for_each_term(program, child, see);
}

} // namespace

Answer::Answer(const Sheet& sheet, const Exercise& exercise, std::span<const SourceFile> files)
    : sheet_(sheet), exercise_(exercise), source_(join_parts(sheet, exercise, files)),
      first_file_(type_part + 1 + exercise.tests.size()) {
  diagnostics_.most_errors = 2000;
  program_ =
      pcf::parse(source_, diagnostics_, {.integers = sheet.has_integers, .isolates_items = true})
          .program;
  all_ = prelude_ = items_between(prelude_part, model_part);
  const Items model = items_between(model_part, type_part);
  Items terms = items_between(type_part, first_file_);
  const Items written = items_between(first_file_, source_.parts().size() - 1);

  resolve_below_prelude(model);
  model_answer_ = last_definition(model, exercise.name.text);
  const Items own = with_given(written);
  resolve_below_prelude(own);
  answer_ = last_definition(own, exercise.name.text);
  for (const Exercise& other : sheet.exercises)
    if (const BinderId answer = last_definition(own, other.name.text); answer.valid())
      terms.insert(terms.begin(), alias(answer));
  resolve_below_prelude(terms);
}

Answer::Items Answer::items_between(std::size_t first_part, std::size_t end_part) const {
  Items found;
  for (const Item& item : program_.items) {
    if (item.span.begin < source_.parts()[first_part].span.begin ||
        item.span.begin >= source_.parts()[end_part].span.begin)
      continue;
    // A broken item stands for each name that it binds, of which the later ones are mostly local.
    const bool is_local = !found.empty() && found.back().span == item.span &&
                          llvm::none_of(sheet_.exercises, [&](const Exercise& it) {
                            return last_definition({item}, it.name.text).valid();
                          });
    if (!is_local)
      found.push_back(item);
  }
  return found;
}

void Answer::resolve_below_prelude(const Items& items) {
  program_.items = prelude_;
  llvm::append_range(program_.items, items);
  resolve(program_, diagnostics_);
  llvm::append_range(all_, items);
}

/// A given answer is there from the start, and again after each definition that would hide it.
Answer::Items Answer::with_given(const Items& written) {
  Items items;
  const auto restore = [&](const Item* hiding) {
    for (const std::string& name : exercise_.given)
      if (const BinderId given = last_definition(all_, name);
          given.valid() && (hiding == nullptr || last_definition({*hiding}, name).valid()))
        items.push_back(alias(given));
  };
  restore(nullptr);
  for (const Item& item : written) {
    items.push_back(item);
    restore(&item);
  }
  return items;
}

BinderId Answer::last_definition(const Items& items, std::string_view name) const {
  for (const Item& item : llvm::reverse(items))
    for (const pcf::Clause& clause : program_.bindings[std::get<pcf::BindingId>(item.node)].clauses)
      for (const BinderId binder : program_.binders_of(clause.pattern))
        if (program_.binders[binder].name == name)
          return binder;
  return {};
}

/// `let name = name`, which has no place in the source.
Item Answer::alias(BinderId binder) {
  const BinderId name = program_.binders.add({program_.binders[binder].name, {}});
  return {program_.add_binding({.clauses = {{program_.add_pattern(name), use(binder)}}}), {}};
}

TermId Answer::use(BinderId binder) {
  if (!binder.valid())
    blame_missing();
  return program_.add(pcf::Variable{binder}, program_.binders[binder].span);
}

TermId Answer::sheet_term(std::size_t part) {
  const support::Span text = source_.parts()[part].span;
  for (const support::Diagnostic& error : diagnostics_.all())
    if (text.contains(error.span))
      blame(error);
  // After a limit, the parser leaves the rest unread.
  const auto item =
      llvm::find_if(all_, [&](const Item& it) { return it.span.begin == text.begin; });
  if (item == all_.end())
    throw Mistake{"the sheet has not been read to its end\n"};
  return program_.children(*item).front();
}

TermId Answer::with_wanted_type(TermId term) {
  const bool goes_by_model = !exercise_.type && model_answer_.valid();
  const TermId wanted = goes_by_model ? use(model_answer_) : sheet_term(type_part);
  return program_.add(pcf::If{true, program_.add_number(0), wanted, term});
}

Answer::Items Answer::items_for(TermId term) {
  program_.items = all_;
  program_.items.push_back({pcf::Result{term}, {}});
  return items_needed(program_, all_.size());
}

pcf::TypedProgram Answer::typed(TermId result, TermId whole) {
  Items for_result = items_for(result);
  const Items needed = whole.valid() ? items_for(whole) : for_result;
  program_.first_print.reset();
  for (const Item& item : needed)
    check_sound(item);
  program_.items = needed;
  program_.takes_arguments = false;
  support::Diagnostics errors;
  pcf::TypedProgram program = infer(program_, errors);
  if (errors.has_errors())
    blame(errors.all().front());
  program.syntax.items = std::move(for_result);
  return program;
}

/// It also notes a `print`, which restricts polymorphism.
void Answer::check_sound(const Item& item) {
  bool is_unread = false;
  for (const TermId root : program_.children(item))
    for_each_term(program_, root, [&](TermId term) {
      is_unread |= program_.as<pcf::Unresolved>(term) != nullptr;
      const auto* const constant = program_.as<pcf::Constant>(term);
      if (constant != nullptr && constant->primitive == pcf::Primitive::print)
        program_.first_print = program_.terms[term].span;
    });
  const support::Diagnostic* first = nullptr;
  for (const support::Diagnostic& error : diagnostics_.all())
    if (item.span.contains(error.span) && (!first || error.span.begin < first->span.begin))
      first = &error;
  if (first != nullptr && item.span.size() > 0)
    blame(*first);
  if (is_unread)
    blame({.span = item.span, .message = "this definition could not be read"});
  if (program_.first_print && sheet_.strategy != support::Strategy::strict)
    blame({.span = *program_.first_print, .message = "the sheet does not allow `print`"});
}

std::string Answer::type_of(TermId term) {
  const pcf::TypedProgram program = typed(term);
  return describe(program.types, program.term_types[term], pcf::Unknowns::as_letters);
}

void Answer::check() {
  const std::string found = type_of(use(answer_));
  Items own = items_for(use(answer_));
  llvm::erase_if(own, [&](const Item& item) { return !is_students(item.span); });
  if (auto error = find_forbidden(program_, own, source_.parts()[prelude_part].span, exercise_))
    blame(std::move(*error));

  const std::string wanted =
      type_of(with_wanted_type(program_.add(pcf::Constant{pcf::Primitive::bottom})));
  try {
    // An unknown of a written type stands for every type, so the answer must leave it as it is.
    const std::string common = type_of(with_wanted_type(use(answer_)));
    if (!exercise_.type || common == wanted)
      return;
  } catch (const Mistake&) {
    // The two types have nothing in common.
  }
  blame({.span = program_.binders[answer_].span,
         .message = fmt::format("{} has type `{}`, but must have type `{}`",
                                quote(exercise_.name.text), found, wanted)});
}

void Answer::check_written_type() {
  sheet_term(type_part);
}

pcf::TypedProgram Answer::test(std::size_t index) {
  const TermId term = sheet_term(type_part + 1 + index);
  // The type settles whether an `iszero` gives a boolean.
  return typed(term, program_.add(pcf::Pair{with_wanted_type(use(answer_)), term}));
}

pcf::TypedProgram Answer::own() {
  const TermId term = use(answer_);
  return typed(term, with_wanted_type(term));
}

pcf::TypedProgram Answer::model() {
  const TermId term = use(model_answer_);
  return typed(term, with_wanted_type(term));
}

std::string Answer::remark() const {
  const auto definitions = llvm::count_if(all_, [&](const Item& item) {
    return is_students(item.span) && last_definition({item}, exercise_.name.text).valid();
  });
  if (definitions < 2)
    return "";
  return fmt::format("Of its {} definitions the last counts, at {}\n", definitions,
                     frontend::place_of(program_.binders[answer_].span, source_));
}

/// It points to a line that looks as if it were meant to define the answer.
void Answer::blame_missing() const {
  const std::string& name = exercise_.name.text;
  support::Diagnostic error{.message = quote(name) + " is not defined"};
  const llvm::StringRef text = source_.text();
  const llvm::Regex attempt(
      fmt::format("^[ \t]*(let +)?(rec +)?({}) .*=", llvm::Regex::escape(name)),
      llvm::Regex::IgnoreCase | llvm::Regex::Newline);
  if (llvm::SmallVector<llvm::StringRef> groups;
      attempt.match(text.substr(source_.parts()[first_file_].span.begin), &groups)) {
    error.span = {static_cast<std::uint32_t>(groups[3].begin() - text.begin()),
                  static_cast<std::uint32_t>(groups[3].end() - text.begin())};
    error.help(
        fmt::format("an answer is a top-level `let {} … = …`, spelt so, with no `in`", name));
  }
  blame(std::move(error));
}

bool Answer::is_students(support::Span span) const {
  return span.begin >= source_.parts()[first_file_].span.begin;
}

/// Only the student's own text is quoted.
void Answer::blame(support::Diagnostic error) const {
  if (!is_students(error.span))
    throw Mistake{error.message + '\n'};
  llvm::erase_if(error.notes,
                 [&](const support::Note& it) { return it.span && !is_students(*it.span); });
  throw Mistake{frontend::render(error, source_)};
}

} // namespace pcfc::tools
