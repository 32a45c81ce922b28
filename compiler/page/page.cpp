// Gathers the page's data, whose format assets/data.d.ts gives, and fills in the template.
#include "page/page.h"

#include "driver/pipeline.h"
#include "lower/print.h"
#include "lrec/expand.h"
#include "page/assets.h"
#include "page/marks.h"
#include "page/native.h"
#include "page/recording.h"
#include "stack/print.h"
#include "support/failure.h"
#include "support/utf8.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FormatVariadic.h>
#include <llvm/Support/Path.h>

#include <utility>

namespace pcfc::page {
namespace {

namespace json = llvm::json;
using frontend::Stage;

class Gatherer {
public:
  explicit Gatherer(frontend::Frontend& source)
      : source_(source), compilation_(source.compilation()) {
    // The file has had its warnings.
    frontend::Compilation again{compilation_.source, compilation_.options};
    index_ = frontend::index(again);
  }

  json::Object gather(const Run& run) && {
    const lrec::Program linear = translated(source_);
    json::Object machine = record_run(source_, run, strings_);
    add_stage("source", [&] { return mark(compilation_.source, index_); });
    add_stage(name_of(Stage::lrec), [&] { return mark(linear, index_); });
    add_stage(name_of(Stage::lrec_pure), [&] { return mark(lrec::expand(linear), index_); });
    json::Object optimiser = add_compiled_stages();
    return json::Object{{"language", std::string(name_of(compilation_.language()))},
                        {"stages", std::move(stages_)},
                        {"expansions", expansions()},
                        {"optimiser", std::move(optimiser)},
                        {"machine", std::move(machine)},
                        {"strings", json::Array(strings_.all())}};
  }

private:
  /// Returns what the passes did on the way.
  json::Object add_compiled_stages() {
    const frontend::Options asked = compilation_.options;
    compilation_.options.remarks = false;
    compilation_.options.passes.printed = {};
    add_stage(name_of(Stage::lrec_opt), [&] { return mark(driver::optimized(source_), index_); });

    PassRecorder recorder(strings_);
    compilation_.options.remarks = true;
    compilation_.options.passes.printed = driver::printable_passes();
    compilation_.options.passes.reader = std::ref(recorder);
    add_back_end();
    compilation_.options = asked;

    json::Object optimiser = std::move(recorder).finish();
    json::Array remarks;
    for (const support::Diagnostic& remark : compilation_.diagnostics.all())
      remarks.push_back(json::Array{remark.span.begin, remark.span.end, remark.message});
    optimiser["remarks"] = std::move(remarks);
    if (!asked.remarks)
      compilation_.diagnostics = {};
    return optimiser;
  }

  void add_back_end() {
    codegen::Code code;
    support::Listing listing;
    const bool has_code = add_stage(name_of(Stage::machine), [&] {
      code = driver::lowered(source_);
      listing = std::visit([](const auto& it) { return list(it); }, code);
      return mark(listing);
    });
    for (const auto& [stage, format] : {std::pair(Stage::llvm, codegen::Format::llvm),
                                        {Stage::assembly, codegen::Format::assembly}})
      add_stage(name_of(stage), [&] {
        if (!has_code)
          throw support::Failure(support::ExitStatus::rejected,
                                 "so is the register code before it");
        return mark(list_native(code, listing, format, driver::codegen_options(source_),
                                compilation_.source, compilation_.timer));
      });
  }

  /// A stage that cannot be made or shown gets a note instead, and gives false.
  bool add_stage(std::string_view name, llvm::function_ref<Pane()> make) {
    json::Value& stage = stages_[std::string(name)];
    try {
      stage = encode(make());
      return true;
    } catch (const support::Failure& failure) {
      if (failure.status() == support::ExitStatus::bug)
        throw;
      stage = json::Object{{"note", llvm::StringRef(failure.what()).split('\n').first.str()}};
      return false;
    }
  }

  json::Object encode(Pane pane) {
    json::Array marks;
    for (const Mark& it : pane.marks)
      marks.push_back(json::Array{it.text.begin, it.text.end, it.origin.begin, it.origin.end,
                                  strings_.number_of(it.type), strings_.number_of(it.form),
                                  it.name == nullptr ? -1 : std::int64_t{it.name->binder.begin}});
    return json::Object{{"text", std::move(pane.text)}, {"marks", std::move(marks)}};
  }

  frontend::Frontend& source_;
  frontend::Compilation& compilation_;
  frontend::Index index_;
  StringTable strings_;
  json::Object stages_;
};

/// With no `<` in it, nothing that a user has written can end the element or start a comment.
std::string script_data(json::Object data) {
  const std::string text = llvm::formatv("{0}", json::Value(std::move(data)));
  return llvm::join(llvm::split(text, '<'), "\\u003c");
}

std::string title_of(const support::SourceFile& source) {
  const llvm::StringRef name = llvm::sys::path::filename(source.name());
  std::string title;
  llvm::raw_string_ostream stream(title);
  llvm::printHTMLEscaped(support::valid_utf8(name), stream);
  return title;
}

} // namespace

std::string write(frontend::Frontend& source, const Run& run) {
  const llvm::StringMap<std::string> parts{{"title", title_of(source.compilation().source)},
                                           {"style", std::string(assets::style)},
                                           {"script", std::string(assets::script)},
                                           {"data", script_data(Gatherer(source).gather(run))}};
  // Only the template is searched for {{holes}}, never what has been put into one.
  std::string page;
  for (llvm::StringRef rest = assets::html; !rest.empty();) {
    const auto [before, hole] = rest.split("{{");
    const auto [name, after] = hole.split("}}");
    page += before.str() + parts.lookup(name);
    rest = after;
  }
  return page;
}

} // namespace pcfc::page
