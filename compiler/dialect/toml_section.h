// Reading a TOML file, with a located error for each key or value that does not belong.
#pragma once

#include "support/diagnostic.h"
#include "support/source.h"
#include "support/spelling.h"
#include "support/utf8.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>
#include <toml++/toml.h>

namespace pcfc::dialect {

/// Reports errors at toml++'s places, which are lines and columns.
struct Complaints {
  const support::SourceFile& file;
  support::Diagnostics& diagnostics;
  /// What has the required keys, such as "dialect".
  std::string_view owner;
  /// The usual help for a key that is not known.
  std::string_view misplaced;

  [[nodiscard]] std::uint32_t offset_of(toml::source_position place) const {
    const auto size = static_cast<std::uint32_t>(file.text().size());
    if (!place || place.line > file.position(size).line)
      return place ? size : 0;
    const std::string_view before =
        support::take_characters(file.line(place.line), place.column - 1);
    return static_cast<std::uint32_t>(before.data() + before.size() - file.text().data());
  }

  [[nodiscard]] support::Span span_of(const toml::source_region& region) const {
    const std::uint32_t begin = offset_of(region.begin);
    return {begin, std::max(begin, offset_of(region.end))};
  }

  support::Diagnostic& error(const toml::source_region& region, std::string message) const {
    return diagnostics.error(span_of(region), std::move(message));
  }
};

/// A table of the file. A key that nobody asks for is a mistake.
class Section {
public:
  Section(const toml::table& table, Complaints complaints)
      : table_(table), complaints_(complaints) {}

  /// Null unless the key is there.
  const toml::node* find_any(std::string_view key) {
    known_.emplace_back(key);
    return table_.get(key);
  }

  /// Null unless the key is there, with a value of the kind that `what` describes.
  template <typename Kind>
  auto* find(std::string_view key, std::string_view what) {
    known_.emplace_back(key);
    const auto* const value = table_.get_as<Kind>(key);
    if (value == nullptr && table_.contains(key))
      must_be(key, what);
    return value;
  }

  // Each `take` leaves the default in `target` if the key is not there.
  void take(std::string_view key, bool& target) {
    if (const auto* const value = find<bool>(key, "true or false"))
      target = value->get();
  }

  void take(std::string_view key, std::string& target, llvm::StringRef regex,
            std::string_view what) {
    if (const auto* const value = find<std::string>(key, what))
      if (target = value->get(); !llvm::Regex(regex).match(target))
        must_be(key, what);
  }

  template <typename Choice>
  void take(std::string_view key, Choice& target,
            std::initializer_list<std::pair<std::string_view, Choice>> choices) {
    const std::string what =
        fmt::format("one of \"{}\"", llvm::join(llvm::make_first_range(choices), "\", \""));
    const auto* const value = find<std::string>(key, what);
    if (value == nullptr)
      return;
    const auto chosen = llvm::find_if(choices, [&](auto& it) { return it.first == value->get(); });
    if (chosen != choices.end())
      target = chosen->second;
    else
      must_be(key, what);
  }

  /// An error at the key's value, or at the table if the key is not there.
  support::Diagnostic& error(std::string_view key, std::string message) const {
    const toml::node* const value = table_.get(key);
    const toml::source_position start = table_.source().begin;
    return complaints_.error(value != nullptr ? value->source()
                                              : toml::source_region{start, start, {}},
                             std::move(message));
  }

  void must_be(std::string_view key, std::string_view what) const {
    error(key, fmt::format("{} must be {}", support::quote(key), what));
  }

  /// Reports the keys that nobody has asked for, and the `required` ones that are not there.
  void finish(std::string_view noun, std::initializer_list<std::string_view> required = {},
              std::string_view advice = "") const {
    bool has_unknown_key = false;
    for (const auto& [key, value] : table_) {
      if (llvm::is_contained(known_, key.str()))
        continue;
      has_unknown_key = true;
      support::NearestName nearest(key.str());
      for (const std::string& known : known_)
        nearest.consider(known);
      complaints_
          .error(key.source(), fmt::format("there is no {} {}", noun, support::quote(key.str())))
          .help(nearest.hint().value_or(
              std::string(advice.empty() ? complaints_.misplaced : advice)));
    }
    // A key that seems to be missing may only be misspelt.
    for (const std::string_view key : required)
      if (!has_unknown_key && !table_.contains(key))
        error(key, fmt::format("every {} needs the {} {}", complaints_.owner, noun,
                               support::quote(key)));
  }

private:
  const toml::table& table_;
  Complaints complaints_;
  std::vector<std::string> known_;
};

/// Throws Rejected.
inline toml::table parse_toml(const Complaints& complaints) {
  try {
    return toml::parse(complaints.file.text());
  } catch (const toml::parse_error& error) {
    complaints.error(error.source(), "this is not TOML")
        .note(std::string(error.description()))
        .help(R"(put a key with a space or a symbol in quotes, and write \\ for a backslash)");
    throw support::Rejected();
  }
}

} // namespace pcfc::dialect
