// `pcfc repl`: the prompt and its commands.
#include "driver/cli/cli.h"

#include "driver/cli/signals.h"
#include "driver/repl/line_reader.h"
#include "driver/repl/session.h"
#include "pcf/read.h"
#include "system/system.h"

#include <llvm/ADT/StringExtras.h>

#include <iostream>

namespace pcfc::driver {
namespace {

constexpr std::string_view help = R"(Enter a definition, or a term to see its value and type.
An unfinished input goes on to the next line; two empty lines give it up.

  :type TERM     Show the type of a term
  :lrec TERM     Show its translation to L_rec
  :trace TERM    Evaluate it step by step
  :explain KIND TERM
                 Show its steps, value, types, calls or cost
  :compare A B   Look for a program that tells two terms apart
  :load [FILE]   Enter a file, by default the one loaded last
  :{ ... :}      Enter the lines in between as one input
  :help          Show this help
  :quit          Leave, as does Ctrl-D

A command may be shortened, as in :t. Ctrl-C stops an evaluation.
)";

[[noreturn]] void refuse(const std::string& message) {
  throw support::Failure(support::ExitStatus::usage, message);
}

void require_pcf(std::optional<frontend::Language> language) {
  if (language && language != frontend::Language::pcf)
    refuse("the REPL reads only PCF\nrun a ." + std::string(name_of(*language)) +
           " file with `pcfc eval`");
}

/// A path as one would type it in a shell: perhaps in quotes, perhaps under `~`.
std::string plain_path(llvm::StringRef path) {
  for (const char* const quote : {"\"", "'"})
    if (path.size() > 1 && path.starts_with(quote) && path.ends_with(quote))
      return path.drop_front().drop_back().str();
  const std::string home(system::environment("HOME"));
  return !home.empty() && path.starts_with("~/") ? home + path.drop_front().str() : path.str();
}

support::SourceFile typed(std::string_view text) {
  return support::decode_source("<repl>", text);
}

class Repl {
public:
  Repl(CommandLine line, const Console& console)
      : line_(std::move(line)), console_(console), session_(line_, console, interrupted_) {}

  void run(std::vector<support::SourceFile> preludes) {
    session_.start(std::move(preludes));
    if (reader_.interactive())
      std::cout << "pcfc " PCFC_VERSION ". Enter :help for help.\n" << std::flush;
    if (!line_.file.empty())
      attempt([&] { load(line_.file); });
    while (!done_) {
      interrupted_ = false;
      if (const std::optional<std::string> input = reader_.read("pcf> "))
        attempt([&] { obey(*input); });
      else
        done_ = !interrupted_;
    }
  }

private:
  /// Whatever goes wrong, the prompt comes back.
  void attempt(llvm::function_ref<void()> work) {
    console_.attempt([&] {
      work();
      return 0;
    });
    done_ = done_ || std::cout.bad();
  }

  void obey(llvm::StringRef input) {
    if (!input.ltrim().starts_with(":")) {
      enter(input.str(), Question::value);
      return;
    }
    const auto [word, operand] = llvm::getToken(input);
    const auto is = [word = word](llvm::StringRef name) {
      return word.size() > 1 && name.starts_with(word);
    };
    const std::string rest = operand.trim().str();
    if (is(":type"))
      ask(rest, Question::type);
    else if (is(":load"))
      load(rest.empty() ? loaded_ : plain_path(rest));
    else if (is(":lrec"))
      ask(rest, Question::lrec);
    else if (is(":trace"))
      ask(rest, Question::trace);
    else if (is(":explain"))
      ask_explanation(rest);
    else if (is(":compare"))
      compare(rest);
    else if (is(":{"))
      enter_block(rest);
    else if (is(":help") || is(":?"))
      std::cout << help << std::flush;
    else if (is(":quit"))
      done_ = true;
    else
      refuse("unknown command '" + word.str() + "'\n:help lists the commands");
  }

  void ask(const std::string& term, Question question) {
    if (term.empty())
      refuse("this command needs a term");
    enter(term, question);
  }

  void ask_explanation(llvm::StringRef operands) {
    const auto [kind, term] = llvm::getToken(operands);
    line_.kind = parse_kind(kind.str());
    ask(term.trim().str(), Question::explanation);
  }

  /// The terms are written as a function and its argument are.
  void compare(llvm::StringRef terms) {
    std::size_t cut = terms.size();
    for (int depth = 0; cut > 0 && (depth > 0 || !llvm::isSpace(terms[cut - 1])); --cut)
      depth += static_cast<int>(terms[cut - 1] == ')') - static_cast<int>(terms[cut - 1] == '(');
    if (cut == 0)
      refuse(":compare needs two terms\nwrite `:compare f g`, or `:compare (f 1) (g 1)`");
    session_.compare(typed(terms.take_front(cut)), typed(terms.drop_front(cut)));
  }

  void enter(std::string text, Question question) {
    while (!text.ends_with("\n\n") && pcf::is_unfinished(typed(text)) && read_on(text)) {
    }
    submit(typed(llvm::StringRef(text).rtrim()), question);
  }

  void enter_block(std::string text) {
    while (read_on(text) && !text.ends_with("\n:}")) {
    }
    llvm::StringRef block = text;
    block.consume_front("\n");
    block.consume_back("\n:}");
    submit(typed(block), Question::value);
  }

  /// Adds another line to `text`, if there is one.
  bool read_on(std::string& text) {
    const std::optional<std::string> line = reader_.read("...> ");
    if (line)
      text += '\n' + *line;
    return line.has_value();
  }

  void load(const std::string& path) {
    if (path.empty())
      refuse(":load needs a file");
    require_pcf(line_.options.language ? line_.options.language : frontend::language_of(path));
    const support::SourceFile source = system::load_source(path);
    loaded_ = path;
    submit(source, Question::value);
  }

  void submit(const support::SourceFile& input, Question question) {
    if (interrupted_)
      return;
    session_.enter(input, question);
    if (interrupted_)
      std::cout << " interrupted\n" << std::flush;
  }

  CommandLine line_;
  const Console& console_;
  std::atomic<bool>& interrupted_ = catch_interrupts(false);
  Session session_;
  LineReader reader_;
  std::string loaded_;
  bool done_ = false;
};

} // namespace

int repl(const CommandLine& line, std::vector<support::SourceFile> preludes,
         const Console& console) {
  require_pcf(line.options.language ? line.options.language : frontend::language_of(line.file));
  Repl(line, console).run(std::move(preludes));
  return static_cast<int>(std::cout.bad() ? support::ExitStatus::rejected
                                          : support::ExitStatus::done);
}

} // namespace pcfc::driver
