// Explanations as a document for pdflatex. Proof trees are set by the package ebproof.
#include "explain/formats.h"
#include "explain/latex_math.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <functional>
#include <unordered_map>

namespace pcfc::explain {
namespace {

constexpr std::string_view opening = R"(\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amssymb,ebproof}
\setlength{\parindent}{0pt}
\begin{document}
% ---- Copy from here. It needs the packages amssymb and ebproof. ----
)";
constexpr std::string_view closing = R"(% ---- Copy to here. ----
\end{document}
)";

// In points. The text of the page is 483 wide. Trees are set at 9 points, and measured at 10.
constexpr double page_width = 470;
constexpr double tree_width = 510;
constexpr double tree_height = 480;
constexpr double line_height = 14;
constexpr double rule_width = 55;
constexpr double hanging_indent = 20;
constexpr double premise_gap = 15;
constexpr double part_name_width = 28;

/// `Rec_0` has a subscript.
Typeset typeset_rule(llvm::StringRef rule) {
  const auto [name, subscript] = rule.split('_');
  const Typeset set = typeset_text(name);
  return {fmt::format("\\textsf{{\\footnotesize {}{}}}", set.latex,
                      subscript.empty() ? "" : "$_{\\mathsf{" + subscript.str() + "}}$"),
          0.9 * set.width + 6};
}

/// Writes derivations in parts that each fit a page. The part with the conclusion has no name, and
/// the others are numbered through the document.
class ProofWriter {
public:
  ProofWriter(const Report& report, std::string& latex) : report_(report), latex_(latex) {}

  void write(const Tree& root) {
    measure(root);
    latex_ +=
        "{\\small\\setlength{\\belowdisplayshortskip}{3ex}\\setlength{\\belowdisplayskip}{3ex}\n";
    std::size_t next = parts_.size();
    write_part("", root);
    for (; next < parts_.size(); ++next)
      write_part(fmt::format("\\mathcal{{D}}_{{{}}} = \\quad", next + 1), *parts_[next]);
    latex_ += "\\par}\n";
  }

private:
  struct Box {
    std::vector<Typeset> lines;
    double width = 0;
    double height = 0;
    /// It is a part of its own, and its conclusion has only its name.
    bool is_cut = false;

    /// Such a judgement is named in the tree, and written below it, where a page may end.
    [[nodiscard]] bool is_long() const { return lines.size() > 8; }
  };

  /// Cuts off the largest premises of each node, until the node fits.
  void measure(const Tree& node) {
    std::string judgement = judgement_of(node, report_.kind);
    if (!node.output.empty())
      judgement += ", " + printed_line(node.output);
    Box box{typeset_math({judgement}, report_.language, tree_width - rule_width - hanging_indent)};
    double own = part_name_width;
    if (!box.is_long())
      for (const Typeset& line : box.lines)
        own = std::max(own, line.width + (box.lines.size() > 1 ? hanging_indent : 0));
    box.height = line_height * static_cast<double>(box.is_long() ? 1 : box.lines.size()) + 6;

    const double label = typeset_rule(node.rule).width;
    std::vector<Box*> premises;
    double above = -premise_gap;
    for (const Tree& premise : node.premises) {
      measure(premise);
      premises.push_back(&boxes_.at(&premise));
      above += premises.back()->width + premise_gap;
    }
    std::ranges::stable_sort(premises, std::greater(), &Box::width);
    double tallest = line_height;
    for (Box* const premise : premises) {
      premise->is_cut = (premises.size() > 1 && above + label > tree_width) ||
                        premise->height + box.height > tree_height;
      if (premise->is_cut)
        above += part_name_width - premise->width;
      else
        tallest = std::max(tallest, premise->height);
    }
    // The label lies mostly below that of the last premise, if there is one.
    const bool has_label_above = !premises.empty() && !boxes_.at(&node.premises.back()).is_cut;
    box.width =
        std::min(std::max(own + label, above + (has_label_above ? label / 3 : label)), tree_width);
    box.height += premises.empty() ? 0 : tallest;
    boxes_[&node] = std::move(box);
  }

  void write_part(const std::string& name, const Tree& node) {
    latex_ += "\\[" + name + "\n\\begin{prooftree}\n";
    write_node(node);
    latex_ += "\\end{prooftree}\n\\]\n";
    write_long_judgements();
  }

  void write_node(const Tree& node) {
    // So many premises have all been cut off, and even their names do not fit.
    const bool is_crowded =
        static_cast<double>(node.premises.size()) * (part_name_width + premise_gap) > tree_width;
    const std::size_t first_part = parts_.size() + 1;
    for (const Tree& premise : node.premises) {
      if (!is_crowded && !boxes_.at(&premise).is_cut) {
        write_node(premise);
        continue;
      }
      parts_.push_back(&premise);
      if (!is_crowded)
        latex_ += fmt::format("\\hypo{{\\mathcal{{D}}_{{{}}}}}\n", parts_.size());
    }
    if (is_crowded)
      latex_ += fmt::format("\\hypo{{\\mathcal{{D}}_{{{}}} \\cdots \\mathcal{{D}}_{{{}}}}}\n",
                            first_part, parts_.size());
    latex_ += fmt::format("\\infer{{{}}}[{}]{{{}}}\n", is_crowded ? 1 : node.premises.size(),
                          typeset_rule(node.rule).latex, conclusion(boxes_.at(&node)));
  }

  std::string conclusion(const Box& box) {
    if (box.is_long()) {
      long_judgements_.push_back(&box);
      return fmt::format("\\mathcal{{J}}_{{{}}}", long_judgements_.size());
    }
    if (box.lines.size() == 1)
      return box.lines.front().latex;
    std::string rows;
    for (const Typeset& line : box.lines)
      rows += (rows.empty() ? "" : " \\\\\n  \\qquad ") + line.latex;
    return "{\\begin{array}[t]{@{}l@{}}" + rows + "\\end{array}}";
  }

  void write_long_judgements() {
    for (; written_ < long_judgements_.size(); ++written_) {
      latex_ += fmt::format("\\begin{{tabbing}}\nwhere $\\mathcal{{J}}_{{{}}}$ is", written_ + 1);
      for (const Typeset& line : long_judgements_[written_]->lines)
        latex_ += " \\\\\n\\qquad$" + line.latex + "$";
      latex_ += "\n\\end{tabbing}\n";
    }
  }

  const Report& report_;
  std::string& latex_;
  std::unordered_map<const Tree*, Box> boxes_;
  std::vector<const Tree*> parts_;
  std::vector<const Box*> long_judgements_;
  std::size_t written_ = 0;
};

/// Lists are set by `tabbing`, which can go on over any number of pages.
class LatexWriter {
public:
  explicit LatexWriter(const Report& report) : report_(report) {}

  std::string run() {
    for (const Explanation& explanation : report_.explanations) {
      latex_ += &explanation == &report_.explanations.front() ? "" : "\n\\bigskip\n";
      if (!explanation.name.empty())
        latex_ += "The definition of \\textit{" + typeset_text(explanation.name).latex + "}:\n";
      std::visit([&](const auto& body) { write_body(body); }, explanation.body);
      if (!explanation.stop.empty())
        latex_ += "Unfinished: " +
                  typeset_text(llvm::StringRef(explanation.stop).split('\n').first).latex + ".\n";
    }
    return std::string(opening) + latex_ + std::string(closing);
  }

private:
  void write_body(const Sequence& steps) {
    constexpr double term_width = page_width - rule_width - 2 * hanging_indent;
    std::vector<std::string> rows;
    double widest = 0;
    for (const Step& step : steps) {
      std::string start = rows.empty() ? "\\>" : "$\\longrightarrow$ \\>";
      for (const Typeset& line : typeset_math(step.term, report_.language, term_width)) {
        const bool hangs = start.ends_with("\\qquad");
        widest = std::max(widest, line.width + (hangs ? hanging_indent : 0));
        rows.push_back(std::exchange(start, "\\>\\qquad") + " $" + line.latex + "$");
      }
      if (!step.rule.empty())
        rows.back() += " \\> " + typeset_rule(step.rule).latex;
      for (const Typeset& line :
           typeset_math({printed_line(step.output)}, report_.language, term_width))
        rows.push_back("\\>\\qquad prints $" + line.latex + "$");
    }
    write_rows(fmt::format("\\hspace{{22pt}}\\=\\hspace{{{:.0f}pt}}\\=\\kill\n", widest + 12),
               rows);
  }

  void write_body(const Tree& root) {
    if (report_.kind != Kind::calls) {
      proofs_.write(root);
      return;
    }
    std::vector<std::string> rows;
    const auto add = [&](const std::string& text, std::size_t level) {
      const double indent = 10.0 * static_cast<double>(std::min(level, deepest_indent));
      std::string start = level > deepest_indent ? fmt::format("{{\\small[{}]}} ", level) : "";
      for (const Typeset& line :
           typeset_math({text}, report_.language, page_width - indent - 2 * hanging_indent))
        rows.push_back(fmt::format("\\hspace*{{{}pt}}{}${}$", indent,
                                   std::exchange(start, "\\qquad"), line.latex));
    };
    for (const Tree& call : root.premises)
      walk(call, 0, [&](const Tree& node, std::size_t level) {
        add(judgement_of(node, Kind::calls), level);
      });
    add(root.outcome.value_or("⊥"), 0);
    write_rows("", rows);
  }

  void write_body(const Cost& cost) {
    std::vector rows{support::counted(cost.steps, "transition")};
    for (const CountTable& table : tables_of(cost)) {
      rows.push_back("\\rule{0pt}{4ex}\\textbf{" + table.title + "}");
      for (const auto& [count, label] : table.rows)
        rows.push_back(
            fmt::format("\\makebox[5em][r]{{{}}}\\quad {}", count, typeset_text(label).latex));
    }
    write_rows("", rows);
  }

  void write_rows(std::string_view tab_stops, const std::vector<std::string>& rows) {
    latex_ += fmt::format("\\begin{{tabbing}}\n{}{}\n\\end{{tabbing}}\n", tab_stops,
                          llvm::join(rows, " \\\\[2pt]\n"));
  }

  const Report& report_;
  std::string latex_;
  ProofWriter proofs_{report_, latex_};
};

} // namespace

std::string render_latex(const Report& report) {
  return LatexWriter(report).run();
}

} // namespace pcfc::explain
