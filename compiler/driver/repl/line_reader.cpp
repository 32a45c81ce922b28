#include "driver/repl/line_reader.h"

#include "system/system.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/FileSystem.h>

#include <unistd.h>

#include <clocale>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <iostream>

namespace pcfc::driver {
namespace {

constexpr int history_size = 1000;

std::string history_path() {
  if (const std::string_view path = system::environment("PCFC_HISTORY"); !path.empty())
    return std::string(path);
  const std::string home(system::environment("HOME"));
  return home.empty() ? "" : home + "/.pcfc_history";
}

/// libedit would make a device private to this user, and would wait for ever on a pipe.
bool may_hold_history(const std::string& path) {
  return !llvm::sys::fs::exists(path) || llvm::sys::fs::is_regular_file(path);
}

std::optional<std::string> read_plain_line() {
  std::string line;
  std::clearerr(stdin);
  for (int byte = 0; (byte = std::getchar()) != '\n';) {
    if (byte != EOF)
      line += static_cast<char>(byte);
    else if (std::ferror(stdin) != 0 && system::await_input(STDIN_FILENO))
      std::clearerr(stdin);
    else
      return line.empty() ? std::nullopt : std::optional(line);
  }
  return line;
}

/// In the plain C locale libedit would drop every λ.
void accept_unicode() {
  if (std::setlocale(LC_CTYPE, "") == nullptr || MB_CUR_MAX == 1)
    std::setlocale(LC_CTYPE, "C.UTF-8");
}

unsigned char interrupt(EditLine* /*editor*/, int /*key*/) {
  std::raise(SIGINT);
  return CC_EOF;
}

} // namespace

LineReader::LineReader() {
  if (isatty(STDIN_FILENO) == 0 || isatty(STDOUT_FILENO) == 0)
    return;
  accept_unicode();
  history_path_ = history_path();
  history_.reset(history_init());
  HistEvent event{};
  history(history_.get(), &event, H_SETSIZE, history_size);
  history(history_.get(), &event, H_SETUNIQUE, 1);
  if (may_hold_history(history_path_))
    history(history_.get(), &event, H_LOAD, history_path_.c_str());

  editor_.reset(el_init("pcfc", stdin, stdout, stderr));
  EditLine* const editor = editor_.get();
  el_set(editor, EL_CLIENTDATA, this);
  el_set(editor, EL_PROMPT, prompt_of);
  el_set(editor, EL_EDITOR, "emacs");
  el_set(editor, EL_HIST, history, history_.get());
  // Restores the terminal around Ctrl-Z, and follows the window's size.
  el_set(editor, EL_SIGNAL, 1);
  el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
  el_set(editor, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
  el_source(editor, nullptr);

  // These come after .editrc, where `bind -e` or `bind -v` resets every key. Ctrl-C is read as a
  // key, in vi's command mode too. As a signal, it would be lost if it came between two reads.
  el_set(editor, EL_SETTY, "-d", "-intr", nullptr);
  // `el_set` would leak its wide copies of the two texts.
  el_wset(editor, EL_ADDFN, L"interrupt", L"Give up the input", interrupt);
  el_set(editor, EL_BIND, "^C", "interrupt", nullptr);
  el_set(editor, EL_BIND, "-a", "^C", "interrupt", nullptr);
  el_set(editor, EL_BIND, "^I", "ed-insert", nullptr);
}

std::optional<std::string> LineReader::read(const std::string& prompt) {
  if (!interactive())
    return read_plain_line();
  prompt_ = prompt;
  int length = 0;
  const char* const text = el_gets(editor_.get(), &length);
  if (text == nullptr) {
    std::cout << '\n' << std::flush;
    return std::nullopt;
  }
  const std::string line = llvm::StringRef(text).rtrim().str();
  remember(line);
  return line;
}

const char* LineReader::prompt_of(EditLine* editor) {
  void* reader = nullptr;
  el_get(editor, EL_CLIENTDATA, &reader);
  return static_cast<LineReader*>(reader)->prompt_.c_str();
}

void LineReader::remember(const std::string& line) {
  if (line.empty())
    return;
  HistEvent event{};
  history(history_.get(), &event, H_ENTER, line.c_str());
  if (may_hold_history(history_path_))
    history(history_.get(), &event, H_SAVE, history_path_.c_str());
}

} // namespace pcfc::driver
