#include "explain/render.h"

#include "explain/formats.h"
#include "support/scanner.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>

namespace pcfc::explain {
namespace {

std::string scheme(const std::vector<std::string>& generic, const std::string& type) {
  return generic.empty() ? type : fmt::format("∀{}. {}", fmt::join(generic, " "), type);
}

CountTable dearest_first(std::string title, const Cost::Counts& counts) {
  CountTable table{std::move(title), {}};
  for (const auto& [name, count] : counts)
    table.rows.emplace_back(count, name == "-" ? "(the result)" : name);
  std::ranges::stable_sort(table.rows, std::greater(), [](const auto& row) { return row.first; });
  return table;
}

} // namespace

std::string judgement_of(const Tree& node, Kind kind) {
  const std::string outcome = node.outcome.value_or("⊥");
  if (kind != Kind::types)
    return node.term + (kind == Kind::value ? " ⇓ " : " = ") + outcome;
  std::string context;
  for (const Assumption& assumption : node.context)
    context +=
        fmt::format("{} : {}{} ", assumption.name, scheme(assumption.generic, assumption.type),
                    &assumption == &node.context.back() ? "" : ",");
  return fmt::format("{}⊢ {} : {}", context, node.term, scheme(node.generic, outcome));
}

std::string printed_line(std::string_view output) {
  if (output.empty())
    return "";
  return support::string_literal(
      output.substr(0, output.size() - (output.ends_with('\n') ? 1 : 0)));
}

void walk(const Tree& root, std::size_t level,
          llvm::function_ref<void(const Tree&, std::size_t level)> visit) {
  visit(root, level);
  for (const Tree& premise : root.premises)
    walk(premise, level + 1, visit);
}

std::vector<CountTable> tables_of(const Cost& cost) {
  CountTable sites{"Copies and erasures", {}};
  for (const Site& site : cost.sites)
    sites.rows.emplace_back(site.count, fmt::format("{} {} at {}{}:{}", site.kind, site.variable,
                                                    site.file.empty() ? "" : site.file + ":",
                                                    site.position.line, site.position.column));
  std::vector tables{dearest_first("By rule", cost.rules),
                     dearest_first("By definition", cost.definitions), std::move(sites)};
  std::erase_if(tables, [](const CountTable& table) { return table.rows.empty(); });
  return tables;
}

std::string render(const Report& report, Format format, Terminal terminal) {
  switch (format) {
  case Format::latex: return render_latex(report);
  case Format::json: return render_json(report);
  case Format::text: break;
  }
  return render_text(report, terminal);
}

} // namespace pcfc::explain
