// What the tools' `main` functions share. It keeps CLI11, which is slow to compile, in one file.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

// NOLINTNEXTLINE(readability-identifier-naming): CLI11's own name.
namespace CLI {
class App;
} // namespace CLI

namespace pcfc::tools {

/// `value` names an option's value in the help. What a target holds at first is its default.
struct OptionText {
  std::string names;
  std::string value;
  std::string help;
};

class Tool {
public:
  Tool(const std::string& name, const std::string& description, const std::string& footer);
  Tool(const Tool&) = delete;
  Tool& operator=(const Tool&) = delete;
  ~Tool();

  void flag(const std::string& names, const std::string& help, bool& target);
  void option(const OptionText& text, std::string& target);
  /// One value or more. The option may be repeated.
  void option(const OptionText& text, std::vector<std::string>& target);
  void number(const OptionText& text, std::uint64_t& target, std::uint64_t least = 1);
  void seconds(const OptionText& text, double& target);
  /// Any of `allowed`, separated by commas.
  void choices(const OptionText& text, const std::vector<std::string>& allowed,
               std::vector<std::string>& target);
  /// These must be given.
  void operand(const std::string& name, const std::string& help, std::string& target);
  void operands(const std::string& name, const std::string& help, std::vector<std::string>& target);

  /// Reads the command line, calls `work`, and reports what it throws. Returns the exit status.
  int run(int argc, char** argv, llvm::function_ref<int()> work);

private:
  void parse(std::vector<std::string> words);

  std::unique_ptr<CLI::App> app_;
};

/// Writes to standard output at once.
void print(const std::string& text);

} // namespace pcfc::tools
