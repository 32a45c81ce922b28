// Gathers the page's data, whose format assets/data.d.ts gives, and fills in the template.
#include "page/page.h"

#include "lower/print.h"
#include "page/assets.h"
#include "page/marks.h"
#include "page/recording.h"
#include "pcf/inference/infer.h"
#include "stack/stack.h"
#include "support/failure.h"
#include "support/match.h"
#include "support/utf8.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FormatVariadic.h>
#include <llvm/Support/Path.h>

#include <functional>
#include <utility>

namespace pcfc::page {
namespace {

namespace json = llvm::json;
using frontend::Stage;

llvm::StringRef key_of(Stage stage) {
  return name_of(stage);
}

/// For a handler of `failure`. A bug is thrown again.
json::Object note_on(const support::Failure& failure) {
  if (failure.status() == support::ExitStatus::bug)
    throw;
  return json::Object{{"note", llvm::StringRef(failure.what()).split('\n').first.str()}};
}

/// Observes one compilation.
class Gatherer {
public:
  Gatherer(frontend::Frontend& source, const Run& run)
      : source_(source), compilation_(source.compilation()), run_(run) {
    // The file has had its warnings.
    frontend::Compilation again{compilation_.source, compilation_.options};
    index_ = frontend::index(again);
  }

  json::Object gather(const pipeline::CodeGenerator& generate) && {
    PassRecorder recorder;
    try {
      pipeline::compile(source_, generate ? Stage::llvm : Stage::machine,
                        {std::bind_front(&Gatherer::see, this), std::ref(recorder),
                         std::bind_front(&Gatherer::expand, this)},
                        generate);
    } catch (const support::Failure& failure) {
      // Without L_rec and its run there is no page.
      if (stages_.empty())
        throw;
      explain_missing_stages(failure);
    }
    if (!generate)
      for (const Stage native : {Stage::llvm, Stage::assembly})
        stages_.erase(key_of(native));
    if (compilation_.options.backend == frontend::Backend::stack)
      stages_.erase(key_of(Stage::lrec_opt));
    json::Object optimiser = recorder.encode(strings_);
    json::Array remarks;
    for (const support::Diagnostic& remark : compilation_.remarks.all())
      remarks.push_back(json::Array{remark.span.begin, remark.span.end, remark.message});
    optimiser["remarks"] = std::move(remarks);
    return json::Object{{"language", std::string(name_of(compilation_.language()))},
                        {"backend", std::string(frontend::backend_names.at(
                                        static_cast<std::size_t>(compilation_.options.backend)))},
                        {"hasIntegers", has_integers()},
                        {"rules", std::string(frontend::rules_names.at(
                                      static_cast<std::size_t>(compilation_.options.rules)))},
                        {"stages", std::move(stages_)},
                        {"expansions", expansions()},
                        {"optimiser", std::move(optimiser)},
                        {"machine", std::move(machine_)},
                        {"explanations", explanations(source_, run_)},
                        {"strings", json::Array(strings_.all())}};
  }

private:
  [[nodiscard]] bool has_integers() const {
    const frontend::SyntaxTree tree = source_.tree();
    const auto* const* const typed = std::get_if<const pcf::TypedProgram*>(&tree);
    return typed != nullptr ? (*typed)->syntax.has_integers
                            : compilation_.language() == frontend::Language::rec;
  }

  void see(Stage stage, pipeline::Form form) {
    support::match(
        form,
        [&](const lrec::Program* linear) {
          if (stage == Stage::lrec)
            see_translation(*linear);
          else if (stage == Stage::lrec_opt)
            add_stage(stage, [&] { return mark(*linear, index_); });
        },
        [](const plain::Program*) {},
        [&](const pipeline::Code* code) {
          // If the code is too large to show, the failure ends the compilation, and spares LLVM.
          code_ = std::visit([](const auto& it) { return list(it); }, *code);
          stages_[key_of(stage)] = encode(mark(code_));
        },
        [&](pipeline::NativeModule* module) {
          for (const Stage native : {Stage::llvm, Stage::assembly})
            add_stage(native, [&] {
              return mark(list_native(module->write(native), native, code_, compilation_.source));
            });
        });
  }

  void see_translation(const lrec::Program& linear) {
    machine_ = record_run(source_, linear, run_, strings_);
    add_stage(Stage::source, [&] { return mark(compilation_.source, index_); });
    add_stage(Stage::lrec, [&] { return mark(linear, index_); });
    // The direct back end makes no pure L_rec, but the machine runs it.
    if (compilation_.options.backend == frontend::Backend::direct)
      add_stage(Stage::lrec_pure, [&] {
        return mark(compilation_.timer.run("lrec-pure", [&] { return expansion_of(linear); }),
                    index_);
      });
  }

  /// For the stack back end. If the result is too large to show, the failure ends the compilation.
  lrec::Program expand(lrec::Program linear) {
    Expansion expansion = expansion_of(std::move(linear));
    stages_[key_of(Stage::lrec_pure)] = encode(mark(expansion, index_));
    return std::move(expansion.pure);
  }

  /// A stage that cannot be made or shown gets a note instead.
  void add_stage(Stage stage, llvm::function_ref<Pane()> make) {
    try {
      stages_[key_of(stage)] = encode(make());
    } catch (const support::Failure& failure) {
      stages_[key_of(stage)] = note_on(failure);
    }
  }

  void explain_missing_stages(const support::Failure& failure) {
    if (stages_.get(key_of(Stage::machine)) == nullptr)
      for (const Stage stage : {Stage::llvm, Stage::assembly})
        stages_[key_of(stage)] = json::Object{{"note", "so is the code before it"}};
    for (const Stage stage :
         {Stage::lrec_pure, Stage::lrec_opt, Stage::machine, Stage::llvm, Stage::assembly})
      stages_.try_emplace(key_of(stage), note_on(failure));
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
  const Run& run_;
  frontend::Index index_;
  StringTable strings_;
  json::Object stages_;
  json::Object machine_;
  support::Listing code_;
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

json::Object gather(frontend::Frontend& source, const Run& run,
                    const pipeline::CodeGenerator& generate) {
  return Gatherer(source, run).gather(generate);
}

std::string write(frontend::Frontend& source, const Run& run,
                  const pipeline::CodeGenerator& generate) {
  const llvm::StringMap<std::string> parts{{"title", title_of(source.compilation().source)},
                                           {"style", std::string(assets::style)},
                                           {"script", std::string(assets::script)},
                                           {"data", script_data(gather(source, run, generate))}};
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
