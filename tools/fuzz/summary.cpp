#include "fuzz/summary.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::tools {
namespace {

constexpr std::size_t line_width = 100;

void merge(Tally& total, const Tally& more) {
  for (const auto& [name, count] : more)
    total[name] += count;
}

std::string paragraph(const std::string& heading, const std::vector<std::string>& items) {
  if (items.empty())
    return "";
  std::string text = heading + ":";
  std::size_t column = line_width;
  for (const std::string& item : items) {
    if (column + item.size() + 2 > line_width) {
      text += "\n ";
      column = 1;
    }
    text += " " + item + (&item == &items.back() ? "\n" : ";");
    column += item.size() + 2;
  }
  return text;
}

std::string section(const std::string& heading, const Tally& tally) {
  std::vector<std::string> used;
  std::vector<std::string> unused;
  for (const auto& [name, count] : tally) {
    if (count > 0)
      used.push_back(fmt::format("{} {}", name, count));
    else
      unused.push_back(llvm::isAlpha(name.front()) ? name : "`" + name + "`");
  }
  return paragraph(heading, used) + paragraph(heading + " not exercised", unused);
}

} // namespace

void Summary::add(const Tally& constructs, bool disagrees) {
  ++programs_;
  disagreements_ += disagrees ? 1 : 0;
  merge(constructs_, constructs);
}

void Summary::add(const Sample& sample, const std::vector<Way>& ways, const Report& report) {
  add(sample.constructs, report.finding.has_value());
  ++sample_kinds_[std::string(sample_kind_names.at(static_cast<std::size_t>(sample.kind)))];
  for (std::size_t index = 0; report.way && index <= *report.way; ++index) {
    Way way = ways[index];
    if (!way.disabled_pass.empty())
      way.disabled_pass = "NAME";
    ++ways_[way.name()];
  }
  merge(endings_, report.endings);
  merge(rules_, report.rules);
}

void Summary::add_variant(bool disagrees) {
  ++variants_;
  disagreements_ += disagrees ? 1 : 0;
}

std::string Summary::totals() const {
  return fmt::format("{} program{}, {} disagreement{}", programs_, programs_ == 1 ? "" : "s",
                     disagreements_, disagreements_ == 1 ? "" : "s");
}

std::string Summary::coverage() const {
  return section("Languages", sample_kinds_) + section("Runs that", endings_) +
         section("Compared with", ways_) + section("Constructs", constructs_) +
         section("Optimiser rules", rules_) +
         (variants_ > 0 ? fmt::format("Variants of these programs: {}\n", variants_) : "");
}

} // namespace pcfc::tools
