#include "harness/tool.h"

#include "harness/interrupt.h"
#include "support/diagnostic.h"
#include "support/failure.h"
#include "system/system.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <iostream>

namespace pcfc::tools {

using support::ExitStatus;

Tool::Tool(const std::string& name, const std::string& description, const std::string& footer)
    : app_(std::make_unique<CLI::App>(description, name)) {
  app_->footer(footer);
  app_->set_version_flag("--version", name + " " PCFC_VERSION);
}

Tool::~Tool() = default;

void Tool::flag(const std::string& names, const std::string& help, bool& target) {
  app_->add_flag(names, target, help);
}

void Tool::option(const OptionText& text, std::string& target) {
  app_->add_option(text.names, target, text.help)->take_last()->type_name(text.value);
}

void Tool::option(const OptionText& text, std::vector<std::string>& target) {
  app_->add_option(text.names, target, text.help)->type_name(text.value);
}

void Tool::number(const OptionText& text, std::uint64_t& target, std::uint64_t least) {
  const auto read = [&target, least, names = text.names](const std::string& word) {
    if (!llvm::to_integer(word, target, 10) || target < least)
      throw CLI::ValidationError(names,
                                 fmt::format("'{}' is not a whole number from {} up", word, least));
  };
  app_->add_option_function<std::string>(text.names, read, text.help)
      ->take_last()
      ->type_name(text.value)
      ->default_str(target < least ? "" : std::to_string(target));
}

void Tool::seconds(const OptionText& text, double& target) {
  const auto read = [&target, names = text.names](const std::string& word) {
    if (!llvm::to_float(word, target) || !(target >= 0.001 && target <= 1e9))
      throw CLI::ValidationError(names,
                                 fmt::format("'{}' is not a positive number of seconds", word));
  };
  app_->add_option_function<std::string>(text.names, read, text.help)
      ->take_last()
      ->type_name(text.value)
      ->default_str(target > 0 ? fmt::format("{:g}", target) : "");
}

void Tool::choices(const OptionText& text, const std::vector<std::string>& allowed,
                   std::vector<std::string>& target) {
  const auto read = [&target, allowed, names = text.names](const std::string& list) {
    target.clear();
    for (const llvm::StringRef word : llvm::split(list, ',')) {
      if (!llvm::is_contained(allowed, word))
        throw CLI::ValidationError(
            names, fmt::format("'{}' is not one of {}", word.str(), llvm::join(allowed, ", ")));
      target.push_back(word.str());
    }
  };
  app_->add_option_function<std::string>(text.names, read,
                                         text.help + ": " + llvm::join(allowed, ", "))
      ->take_last()
      ->type_name(text.value)
      ->default_str(target == allowed ? "all" : llvm::join(target, ","));
}

void Tool::operand(const std::string& name, const std::string& help, std::string& target) {
  app_->add_option(name, target, help)->type_name("")->required();
}

void Tool::operands(const std::string& name, const std::string& help,
                    std::vector<std::string>& target) {
  app_->add_option(name, target, help)->type_name("")->required();
}

void Tool::parse(std::vector<std::string> words) {
  // CLI11 reads a word such as `[old]` as a list, unless it ends otherwise. No word has a NUL.
  for (std::string& word : words)
    if (word.starts_with('[') && word.ends_with(']'))
      word += '\0';
  for (CLI::Option* const option : app_->get_options())
    option->transform([](const std::string& word) { return word.substr(0, word.find('\0')); });
  std::ranges::reverse(words); // It takes them last first.
  app_->parse(words);
}

int Tool::run(int argc, char** argv, llvm::function_ref<int()> work) {
  const auto report = [&](const std::string& message, ExitStatus status) {
    resume_interrupts();
    std::cerr << fmt::format("{}: error: {}\n", app_->get_name(), message);
    return static_cast<int>(status);
  };
  system::settle_inheritance();
  try {
    parse({argv + 1, argv + argc});
    defer_interrupts();
    const int status = work();
    resume_interrupts();
    return status;
  } catch (const CLI::Success& help_or_version) {
    return app_->exit(help_or_version);
  } catch (const CLI::ParseError& error) {
    return report(fmt::format("{}\nhelp: see {} --help", error.what(), app_->get_name()),
                  ExitStatus::usage);
  } catch (const support::Rejected&) {
    resume_interrupts();
    return static_cast<int>(ExitStatus::rejected); // The reasons have been shown.
  } catch (const support::Failure& failure) {
    return report(failure.what(), failure.status());
  } catch (const std::exception& error) {
    return report(error.what(), ExitStatus::bug);
  }
}

void print(const std::string& text) {
  system::write_output("-", text);
}

} // namespace pcfc::tools
