// `steps` and `value` for PCF: the source engine's states, unloaded as terms.
#include "explain/pcf_calls.h"
#include "explain/subjects.h"
#include "pcf/engine/evaluate.h"
#include "pcf/engine/unload.h"

namespace pcfc::explain {
namespace {

template <typename Kind>
const Kind* resumed_as(const pcf::State& state) {
  return std::get_if<Kind>(state.resumed);
}

/// Turns the engine's steps into a textbook's, which differ in two ways:
/// - Unfolding a top-level name is a step.
/// - Under an eager strategy or Rules::textbook, Y (fun f -> t) gives t[Y (fun f -> t)/f] in one
/// step.
class Narrator : public pcf::Watcher {
public:
  Narrator(const pcf::TopLevel& top_level, Runs& runs) : top_level_(top_level), runs_(runs) {}

  void before(const pcf::State& state) final {
    state_ = &state;
    look(state);
    const auto* name = std::get_if<pcf::Unrolling>(&state.head);
    const auto* callee = resumed_as<pcf::Callee>(state);
    is_told_ = true;
    if (is_definition(state.head)) {
      reduce(state, "unfold");
      runs_.stepper.step("unfold", nullptr);
    } else if (name != nullptr && top_level_.can_name(*name)) {
      reduce(state, "unfold");
    } else if (top_level_.unfolds_at_once() && callee != nullptr && callee->is_fixpoint) {
      reduce(state, "fix");
    } else {
      is_told_ = top_level_.unfolds_at_once() && std::holds_alternative<pcf::Fixpoint>(state.head);
    }
  }

  void step(std::string_view rule) final {
    if (!is_told_)
      reduce(*state_, rule);
  }

  [[nodiscard]] bool allows_sharing() const final { return !top_level_.is_eager(); }

protected:
  /// Sees every state, and then the states from which a step is taken.
  virtual void look(const pcf::State& state) = 0;
  virtual void reduce(const pcf::State& state, std::string_view rule) = 0;

  [[nodiscard]] support::ShownTerm show(const pcf::State& state, std::size_t outermost) const {
    return pcf::unload(top_level_, state, outermost);
  }
  [[nodiscard]] const pcf::TopLevel& top_level() const { return top_level_; }
  Room& room() { return runs_.room(); }
  std::string take_output() { return runs_.take_output(); }

private:
  /// Whether `head` is a top-level name, other than one whose unfolding the engine counts itself.
  [[nodiscard]] bool is_definition(const pcf::Computation& head) const {
    const pcf::Program& syntax = top_level_.program.syntax;
    const auto* code = std::get_if<pcf::Code>(&head);
    const auto* variable = code != nullptr ? syntax.as<pcf::Variable>(code->term) : nullptr;
    return variable != nullptr && top_level_.is_visible(variable->binder) &&
           !pcf::find_scope(syntax, code->environment, variable->binder) &&
           !std::holds_alternative<pcf::Unrolling>(top_level_.thunks[variable->binder]->state);
  }

  const pcf::TopLevel& top_level_;
  Runs& runs_;
  const pcf::State* state_ = nullptr;
  /// Whether any step of the present transition has been dealt with.
  bool is_told_ = false;
};

class PcfSteps final : public Narrator {
public:
  using Narrator::Narrator;

  /// For a result that is not reached.
  void give_up(const std::string& term) { recorder_.reach({term}); }
  Sequence finish() { return recorder_.finish(); }

private:
  void look(const pcf::State& state) override {
    recorder_.print(take_output());
    if (state.depth() == 0 && std::holds_alternative<pcf::Value>(state.head))
      recorder_.reach(show(state, 0));
  }

  void reduce(const pcf::State& state, std::string_view rule) override {
    if (rule != "rec-z" || !starts_counting(state))
      recorder_.reach(show(state, 0), rule);
  }

  /// A strict recursor starts with the result for 0, which its own term shows already.
  static bool starts_counting(const pcf::State& state) {
    const auto* outer =
        state.stack.empty() ? nullptr : std::get_if<pcf::ResultSoFar>(&state.stack.back());
    const pcf::Code& code = std::get<pcf::Recursion>(state.head).code;
    return outer != nullptr && outer->recursion.code.term == code.term &&
           outer->recursion.code.environment == code.environment;
  }

  SequenceRecorder recorder_{room()};
};

/// Each frame of the engine is a judgement that waits for a premise.
class PcfDerivation final : public Narrator {
public:
  using Narrator::Narrator;

  /// For a result that is not reached.
  void give_up(const std::string& term) {
    recorder_.goal(0, [&] { return term; });
  }
  Tree finish() { return recorder_.finish(); }

private:
  void look(const pcf::State& state) override {
    const std::size_t depth = state.depth();
    const auto goal = [&](std::size_t at) {
      recorder_.goal(at, [&] { return show(state, at).text; });
    };
    recorder_.print(take_output());
    for (std::size_t at = unseen_from_.value_or(depth); at < depth; ++at)
      goal(at);
    unseen_from_.reset();
    if (!std::holds_alternative<pcf::Value>(state.head)) {
      goal(depth);
      return;
    }
    recorder_.value(depth, show(state, depth).text);

    // In Table 9, `s t` has the premises s ⇓ V' and V' t ⇓ V, unless s is a value already. The
    // textbook's substitution rule has s ⇓ fun x -> u and u[t/x] ⇓ V.
    if (const auto* callee = resumed_as<pcf::Callee>(state)) {
      if (top_level().rules == support::Rules::textbook && !callee->is_fixpoint &&
          std::holds_alternative<pcf::Closure>(std::get<pcf::Value>(state.head))) {
        recorder_.rule("app");
      } else if (!recorder_.drop_axiom() &&
                 !(callee->is_fixpoint && top_level().unfolds_at_once())) {
        recorder_.rule("app");
        goal(depth - 1);
      }
    } else if (top_level().is_strict() && resumed_as<pcf::PrimitiveArgument>(state) != nullptr) {
      // The call has evaluated the argument once already.
      recorder_.drop_axiom();
    }
  }

  void reduce(const pcf::State& state, std::string_view rule) override {
    recorder_.rule(rule);
    if (std::holds_alternative<pcf::Fixpoint>(state.head))
      unseen_from_ = state.depth();
  }

  DerivationRecorder recorder_{"val", room()};
  /// The engine makes the frames for a result's arguments, and for f (Y f), without starting on
  /// the application. The goals from this depth on have yet to be recorded.
  std::optional<std::size_t> unseen_from_ = 0;
};

class PcfRunner {
public:
  PcfRunner(const pcf::TypedProgram& program, Runs& runs)
      : syntax_(program.syntax), runs_(runs), functions_(program.syntax),
        engine_(program, runs.program.strategy(), runs.stepper, runs.out,
                runs.program.options().rules) {
    if (!runs.request.arguments.empty())
      arguments_ = pcf::read_arguments(program, runs.request.arguments);
    // A term is to be read after all the definitions, so any of them may hide a name.
    for (const pcf::Item& item : syntax_.items)
      if (const auto* binding = std::get_if<pcf::BindingId>(&item.node))
        engine_.define(*binding);
    for (const auto& visible : engine_.top_level().names)
      functions_.names.of(visible.second.index, visible.first());
  }

  Explanations run() {
    Explanations all;
    for (const pcf::Item& item : syntax_.items) {
      if (const auto* result = std::get_if<pcf::Result>(&item.node))
        all.push_back(explain_result(*result));
      else if (engine_.top_level().is_strict())
        definitions_.push_back(std::get<pcf::BindingId>(item.node));
    }
    return all;
  }

private:
  Explanation explain_result(const pcf::Result& result) {
    switch (runs_.request.kind) {
    case Kind::steps:
      return narrate(PcfSteps(engine_.top_level(), runs_), result, pcf::Extent::whole);
    case Kind::value:
      return narrate(PcfDerivation(engine_.top_level(), runs_), result, pcf::Extent::head);
    default: break;
    }
    PcfCalls calls(functions_);
    std::optional<pcf::Value> value;
    std::string stop = run_definitions(&calls);
    if (stop.empty())
      stop = runs_.attempt([&] { value = evaluate(result, pcf::Extent::whole, calls); });
    return {calls.finish(value), std::move(stop)};
  }

  Explanation narrate(auto narration, const pcf::Result& result, pcf::Extent extent) {
    std::string stop = run_definitions(nullptr);
    if (stop.empty())
      stop = runs_.attempt([&] { evaluate(result, extent, narration); });
    else
      narration.give_up(as_written(result));
    return {narration.finish(), std::move(stop)};
  }

  [[nodiscard]] std::string as_written(const pcf::Result& result) const {
    const auto show = [&](const pcf::Computation& part) {
      return pcf::excerpt(engine_.top_level(), part, SIZE_MAX);
    };
    pcf::Phrase term = show(pcf::Code{result.term, nullptr});
    if (&result == last_)
      for (const pcf::Value& argument : arguments_)
        term = {term.at(pcf::Precedence::application) + " " +
                    show(argument).at(pcf::Precedence::atom),
                pcf::Precedence::application};
    return term.text;
  }

  /// They have fuel of their own. Once one of them has been stopped, no later result is reached.
  std::string run_definitions(pcf::Watcher* watcher) {
    if (definition_stop_.empty())
      definition_stop_ = runs_.attempt([&] {
        for (const pcf::BindingId definition : std::exchange(definitions_, {}))
          engine_.run(definition, watcher);
      });
    return definition_stop_;
  }

  pcf::Value evaluate(const pcf::Result& result, pcf::Extent extent, pcf::Watcher& watcher) {
    return engine_.run(pcf::Code{result.term, nullptr},
                       &result == last_ ? arguments_ : std::vector<pcf::Value>(), extent, &watcher);
  }

  const pcf::Program& syntax_;
  const pcf::Result* last_ = syntax_.last_result();
  Runs& runs_;
  NamedFunctions functions_;
  pcf::Engine engine_;
  std::vector<pcf::Value> arguments_;
  /// The strict definitions that have yet to be run.
  std::vector<pcf::BindingId> definitions_;
  std::string definition_stop_;
};

} // namespace

Explanations explain_runs(const pcf::TypedProgram& program, Runs& runs) {
  return PcfRunner(program, runs).run();
}

} // namespace pcfc::explain
