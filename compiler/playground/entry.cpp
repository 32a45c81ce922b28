// pcfc as the playground's worker calls it. A request is a JSON object, and each reply is one on a
// line of standard output. assets/messages.d.ts gives their fields.
#include "compare/compare.h"
#include "frontend/engines.h"
#include "frontend/index.h"
#include "frontend/render.h"
#include "page/page.h"
#include "support/failure.h"
#include "support/spelling.h"
#include "support/utf8.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FormatVariadic.h>

#include <cstdio>
#include <new>
#include <sstream>

namespace pcfc::playground {
namespace {

namespace json = llvm::json;
using frontend::Compilation;

void reply(llvm::StringRef field, json::Value value) {
  std::puts(
      llvm::formatv("{0}", json::Value(json::Object{{field, std::move(value)}})).str().c_str());
}

/// Replies with what a program prints, as it is flushed.
class Output : public std::stringbuf {
protected:
  int sync() override {
    const std::string text = support::valid_utf8(view());
    str("");
    const std::size_t room = page::largest_pane - written_;
    reply("output", support::valid_utf8(text.substr(0, room)));
    if (text.size() > room)
      throw support::Failure(support::ExitStatus::exhausted,
                             fmt::format("the output is cut after {} bytes",
                                         support::with_commas(page::largest_pane)));
    written_ += text.size();
    return 0;
  }

private:
  std::size_t written_ = 0;
};

std::string text_of(const json::Object& request, llvm::StringRef field) {
  return request.getString(field).value_or("").str();
}

Compilation compilation_for(const json::Object& request) {
  Compilation compilation{{"program." + text_of(request, "language"), text_of(request, "text")}};
  for (const auto [index, name] : llvm::enumerate(frontend::strategy_names))
    if (name == text_of(request, "strategy"))
      compilation.options.strategy = static_cast<support::Strategy>(index);
  compilation.options.integers = request.getBoolean("integers").value_or(false);
  compilation.options.internal = request.getBoolean("internal").value_or(false);
  if (request.getBoolean("textbook").value_or(false))
    compilation.options.rules = support::Rules::textbook;
  return compilation;
}

std::vector<std::string> arguments_of(const json::Object& request) {
  const std::string text = text_of(request, "arguments");
  llvm::SmallVector<llvm::StringRef> words;
  llvm::SplitString(text, words);
  return {words.begin(), words.end()};
}

json::Array piece(support::Span span, std::string text) {
  return json::Array{span.begin, span.end, std::move(text)};
}

/// What the editor shows: the type of each term and name, and each copy and erasure.
void annotate(Compilation for_types, Compilation for_hints) {
  const frontend::Index index = frontend::index(for_types);
  json::Array types;
  for (const frontend::Index::Term& term : index.terms)
    types.push_back(piece(term.span, term.type));
  for (const frontend::Index::Name& name : index.names)
    types.push_back(piece(name.binder, name.type));
  reply("types", std::move(types));

  json::Array hints;
  if (for_hints.language() == frontend::Language::pcf)
    for (const frontend::StructuralStep& step : structural_steps(for_hints))
      if (const frontend::Index::Name* const name = index.bound_at(step.binder))
        hints.push_back(piece(step.place, (step.is_copy ? "copy " : "erase ") + name->text));
  reply("hints", std::move(hints));
}

void report(Compilation& compilation) {
  constexpr std::size_t most_shown = 100;
  const support::Diagnostics diagnostics = std::exchange(compilation.diagnostics, {});
  for (const support::Diagnostic& it : llvm::ArrayRef(diagnostics.all()).take_front(most_shown))
    reply("diagnostic", json::Object{{"begin", it.span.begin},
                                     {"end", it.span.end},
                                     {"isError", it.severity == support::Severity::error},
                                     {"text", frontend::render(it, compilation.source)}});
}

/// `compilation` is left with the errors of the side that has any.
void compare_terms(const json::Object& request, Compilation& compilation) {
  const auto side = [&](const char* field) {
    Compilation it = compilation_for(request);
    const std::array term{support::SourceFile(fmt::format("<{}>", field), text_of(request, field))};
    it.source = {{}, it.source, term};
    return it;
  };
  std::array sides{side("left"), side("right")};
  try {
    const compare::Options options{.defined = request.getBoolean("defined").value_or(false)};
    reply("output", render(compare::compare(sides[0], sides[1], options)));
  } catch (const support::Rejected&) {
    compilation = std::move(sides[sides[0].diagnostics.has_errors() ? 0 : 1]);
    throw;
  }
}

void perform(const json::Object& request, Compilation& compilation) {
  const std::string task = text_of(request, "task");
  if (task == "decode") {
    const std::string bytes = llvm::fromHex(text_of(request, "bytes"));
    reply("text", std::string(support::decode_source("the file", bytes).text()));
    return;
  }
  if (task == "compare")
    return compare_terms(request, compilation);
  if (task == "check")
    annotate(compilation_for(request), compilation_for(request));
  const std::unique_ptr<frontend::Frontend> program = read(compilation);
  // Warnings come first, since a program may never end.
  report(compilation);
  const std::vector<std::string> arguments = arguments_of(request);
  if (task == "check") {
    program->check();
  } else if (task == "show") {
    reply("page",
          page::gather(*program, {arguments, page::usual_steps, /*may_be_wrong=*/true}, nullptr));
  } else {
    Output output;
    std::ostream out(&output);
    // Without this the stream would swallow the Failure that ends a long output.
    out.exceptions(std::ios::badbit);
    support::Stepper stepper;
    evaluate(*program, {arguments, stepper, out});
  }
}

void answer(const json::Object& request) {
  Compilation compilation = compilation_for(request);
  try {
    perform(request, compilation);
  } catch (const support::Rejected&) {
    // The reasons are the diagnostics.
  } catch (const std::bad_alloc&) {
    reply("failure", frontend::render_error("out of memory"));
  } catch (const std::exception& error) {
    reply("failure", frontend::render_error(error.what()));
  }
  report(compilation);
}

} // namespace
} // namespace pcfc::playground

extern "C" void pcfc_answer(const char* request) {
  pcfc::playground::answer(*llvm::cantFail(llvm::json::parse(request)).getAsObject());
}
