#include "fuzz/variants.h"

#include "frontend/engines.h"
#include "fuzz/examine.h"
#include "lrec/print.h"
#include "pcf/describe.h"
#include "rec/syntax.h"
#include "support/failure.h"
#include "support/match.h"
#include "system/fatal.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <cstdio>
#include <set>
#include <sstream>

namespace pcfc::tools {
namespace {

using frontend::Language;
using support::Span;

/// Each trial runs the reference once or twice.
constexpr unsigned most_trials = 48;
/// A variant takes the original's steps, unless its definitions have other instances.
constexpr std::uint64_t spare_steps = 100;
constexpr std::size_t longest_borrowed_term = 200;

/// A term of the program.
struct Site {
  Span span;
  std::string type;
};

std::vector<Site> sites_of(const frontend::Frontend& program) {
  std::vector<Site> sites;
  support::match(
      program.tree(), [](std::monostate) {},
      [&](const pcf::TypedProgram* tree) {
        for (const pcf::TermId id : tree->syntax.terms.ids())
          if (tree->term_types[id].valid())
            sites.push_back(
                {tree->syntax.terms[id].span, pcf::describe(tree->types, tree->term_types[id])});
      },
      [&](const lrec::Program* tree) {
        for (const lrec::Term& term : tree->terms)
          sites.push_back({term.span, lrec::print_type(tree->types, term.type)});
      },
      [&](const rec::Program* tree) {
        for (const rec::Term& term : tree->terms)
          sites.push_back({term.span, "int"});
      });
  std::erase_if(sites, [](const Site& site) { return site.span.size() == 0; });
  return sites;
}

/// An optimiser can see that the first term of each language has no value, but not the second.
std::string divergent_term(Language language, Chooser& chooser) {
  if (language == Language::lrec)
    return chooser.one_of({R"(Y (\w. w))", R"(Y (\w n. w (mod (succ n) 7)) 1)"});
  if (language == Language::rec)
    return chooser.one_of({"let rec w = w in w", "let rec w(n) = w(1 - n) in w(1)"});
  return chooser.one_of({"fix w -> w", "(fix w -> fun n -> w (ifz n then 1 else 0)) 1"});
}

template <typename Item>
void shuffle(std::vector<Item>& items, Chooser& chooser) {
  for (std::size_t left = items.size(); left > 1; --left)
    std::swap(items[left - 1], items[chooser.below(left)]);
}

/// Throws if pcfc rejects the original.
class Variator {
public:
  Variator(const Sample& original, Chooser& chooser, DialectTest dialect_can_say)
      : sample_(original), chooser_(chooser), dialect_can_say_(dialect_can_say) {}

  Variant find() {
    frontend::Compilation compilation{{"original", sample_.text}, sample_.options()};
    const std::unique_ptr<frontend::Frontend> program = frontend::read(compilation);
    // A program that prints is strict without being told.
    if (program->strategy() == support::Strategy::strict)
      sample_.kind = sample_.options().integers ? SampleKind::strict_integers : SampleKind::strict;
    std::vector<Arguments> runs = sample_.runs;
    shuffle(runs, chooser_);
    if (runs.empty())
      runs = small_arguments(program->to_lrec());

    Obstacle furthest = Obstacle::rejected;
    for (const Arguments& arguments : runs) {
      Sample run{.kind = sample_.kind, .text = sample_.text, .runs = {arguments}};
      if (dialect_can_say_)
        run = {.kind = run.kind, .text = applied(*program, arguments), .runs = {{}}};
      const Variant variant = vary_run(run);
      if (std::holds_alternative<Sample>(variant))
        return variant;
      furthest = std::max(furthest, std::get<Obstacle>(variant));
    }
    return furthest;
  }

private:
  struct Edit {
    Span span;
    std::string text;
  };
  /// A run of the reference that has finished.
  struct Trace {
    std::string output;
    std::uint64_t steps = 0;
    std::vector<Site> sites;
    /// Where each evaluated term starts and ends.
    std::set<std::pair<std::uint32_t, std::uint32_t>> evaluated;

    [[nodiscard]] bool has_evaluated_part(Span span) const {
      for (auto part = evaluated.lower_bound({span.begin, 0});
           part != evaluated.end() && part->first < span.end; ++part)
        if (part->second <= span.end)
          return true;
      return false;
    }
  };

  /// Lists of ever smaller arguments, of which the reference may finish some.
  std::vector<Arguments> small_arguments(const lrec::Program& program) {
    std::vector<Arguments> runs;
    for (const unsigned most : {6, 3, 1, 0}) {
      Arguments& arguments = runs.emplace_back();
      for (const support::Scalar scalar :
           program.types.scalar_parameters(program.results.back().annotation))
        arguments.push_back(scalar == support::Scalar::boolean ? chooser_.one_of({"true", "false"})
                                                               : chooser_.numeral(0, most));
    }
    return runs;
  }

  /// The text of a PCF program whose last result is applied to `arguments`.
  [[nodiscard]] std::string applied(const frontend::Frontend& program,
                                    const Arguments& arguments) const {
    const pcf::Program& tree = std::get<const pcf::TypedProgram*>(program.tree())->syntax;
    const pcf::Result* const last = tree.last_result();
    if (arguments.empty() || last == nullptr)
      return sample_.text;
    const std::string operands = " (" + llvm::join(arguments, ") (") + ")";
    if (const auto* const name = tree.as<pcf::Variable>(last->term); name && last->implied)
      return sample_.text + "\n" + tree.binders[name->binder].name + operands + "\n";
    const Span span = tree.terms[last->term].span;
    return edited(sample_.text, {{span, "(" + text_at(sample_.text, span) + ")" + operands}});
  }

  /// Throws if the text or its arguments are rejected. Gives nothing if the reference does not
  /// finish.
  static std::optional<Trace> trace(const Sample& run, std::uint64_t fuel, bool finds_sites) {
    frontend::Compilation compilation{{"variant", run.text}, run.options()};
    const Way reference = reference_way(run.kind);
    compilation.options.engine = reference.engine;
    if (reference.strategy)
      compilation.options.strategy = reference.strategy;
    const std::unique_ptr<frontend::Frontend> program = frontend::read(compilation);
    Trace found{.sites = finds_sites ? sites_of(*program) : std::vector<Site>()};
    const auto note = [&](Span term) {
      if (finds_sites && term.size() > 0)
        found.evaluated.emplace(term.begin, term.end);
    };
    support::Stepper stepper({.fuel = fuel, .on_evaluation = note});
    std::ostringstream output;
    try {
      frontend::evaluate(*program, {run.runs.front(), stepper, output});
    } catch (const support::Failure& failure) {
      if (failure.status() == support::ExitStatus::usage)
        throw;
      return std::nullopt;
    }
    found.output = output.str();
    found.steps = stepper.steps();
    return found;
  }

  /// The engines tell only of some evaluations, and a borrowed term may be out of its scope. So the
  /// reference must confirm each replacement, first with a divergent term in its place.
  Variant vary_run(Sample run) {
    const std::string original = run.text;
    const std::optional<Trace> first = trace(run, reference_fuel, /*finds_sites=*/true);
    if (!first)
      return Obstacle::unfinished;
    if (dialect_can_say_ && !dialect_can_say_(original))
      return Obstacle::outside_dialect;
    const auto is_equivalent = [&](SampleKind kind, const std::string& text) {
      try {
        const std::optional<Trace> again = trace({kind, text, run.runs}, first->steps + spare_steps,
                                                 /*finds_sites=*/false);
        return again && again->output == first->output;
      } catch (const support::Rejected&) {
        return false;
      }
    };
    // System T has no divergent term, but its programs are programs of PCF.
    const SampleKind partial = run.kind == SampleKind::system_t ? SampleKind::pcf : run.kind;

    std::vector<Site> unevaluated = first->sites;
    std::erase_if(unevaluated, [&](const Site& it) { return first->has_evaluated_part(it.span); });
    shuffle(unevaluated, chooser_);
    // With more, few replacements would have the terms around them left standing.
    const std::size_t wanted = 1 + chooser_.below(1 + (unevaluated.size() / 3));
    std::vector<Edit> edits;
    for (unsigned trial = 0; trial < most_trials && !unevaluated.empty(); ++trial) {
      const Site& site = unevaluated[trial % unevaluated.size()];
      const auto overlaps = [&](const Edit& edit) {
        return edit.span.begin < site.span.end && site.span.begin < edit.span.end;
      };
      if (edits.size() == wanted || llvm::any_of(edits, overlaps))
        continue;
      const auto with = [&](const std::string& term) {
        // In L_rec the old term holds the one use of each of its variables.
        edits.back().text = fill(language() == Language::lrec ? "(erase ($2) in $1)" : "($1)",
                                 {term, text_at(original, site.span)});
        return edited(original, edits);
      };
      edits.push_back({site.span, ""});
      std::string text = with(divergent_term(language(), chooser_));
      bool is_kept = is_equivalent(partial, text);
      if (is_kept && (partial != run.kind || chooser_.percent(35))) {
        text = with(other_term(original, site, first->sites));
        is_kept = is_equivalent(run.kind, text);
      }
      if (!is_kept || (dialect_can_say_ && !dialect_can_say_(text)))
        edits.pop_back();
    }
    run.text = edited(original, edits);
    return edits.empty() ? Variant(Obstacle::fully_evaluated) : run;
  }

  /// Another term of the program that has the type of `site`, or else a divergent one.
  std::string other_term(const std::string& text, const Site& site, const std::vector<Site>& all) {
    std::vector<Span> choices;
    for (const Site& other : all)
      if (other.type == site.type && other.span.size() <= longest_borrowed_term &&
          text_at(text, other.span) != text_at(text, site.span))
        choices.push_back(other.span);
    return choices.empty() ? divergent_term(language(), chooser_)
                           : text_at(text, choices[chooser_.below(choices.size())]);
  }

  [[nodiscard]] Language language() const { return sample_.options().language.value(); }

  static std::string text_at(const std::string& text, Span span) {
    return text.substr(span.begin, span.size());
  }

  static std::string edited(std::string text, std::vector<Edit> edits) {
    llvm::sort(edits, [](const Edit& a, const Edit& b) { return a.span.begin > b.span.begin; });
    for (const Edit& edit : edits)
      text.replace(edit.span.begin, edit.span.size(), edit.text);
    return text;
  }

  Sample sample_;
  Chooser& chooser_;
  DialectTest dialect_can_say_;
};

/// A child's exit status for an obstacle, clear of those that a failure gives.
constexpr int first_obstacle_status = 100;

/// The variant travels as a line with its kind and arguments, and then its text.
int send(const Variant& variant) {
  const Sample* const sample = std::get_if<Sample>(&variant);
  if (sample == nullptr)
    return first_obstacle_status + static_cast<int>(std::get<Obstacle>(variant));
  Arguments words = sample->runs.front();
  words.insert(words.begin(), std::to_string(static_cast<int>(sample->kind)));
  std::fputs((llvm::join(words, " ") + "\n" + sample->text).c_str(), stdout);
  return std::fflush(stdout);
}

Variant receive(const Outcome& child) {
  if (!child.succeeded())
    return child.ending == Ending::exited && child.code >= first_obstacle_status
               ? static_cast<Obstacle>(child.code - first_obstacle_status)
               : Obstacle::unfinished;
  const auto [line, text] = llvm::StringRef(child.output).split('\n');
  const auto words = llvm::split(line, ' ');
  return Sample{.kind = static_cast<SampleKind>(std::stoi(line.str())),
                .text = text.str(),
                .runs = {Arguments(std::next(words.begin()), words.end())}};
}

} // namespace

Variant vary(const Sample& original, Chooser chooser, DialectTest dialect_can_say) {
  return receive(run_forked(
      [&] {
        system::die_when_out_of_memory();
        try {
          return send(Variator(original, chooser, dialect_can_say).find());
        } catch (const support::Failure& failure) {
          return send(failure.status() == support::ExitStatus::usage ? Obstacle::bad_arguments
                                                                     : Obstacle::rejected);
        } catch (const std::exception&) {
          return send(Obstacle::rejected);
        }
      },
      {.seconds = 3, .clock_seconds = 600, .mebibytes = 2048}));
}

} // namespace pcfc::tools
