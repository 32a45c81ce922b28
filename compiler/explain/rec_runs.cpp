// `steps`, `value` and `calls` for REC, from its source engine.
#include "explain/recorders.h"
#include "explain/subjects.h"
#include "rec/engine.h"

#include <llvm/ADT/StringExtras.h>

#include <map>

namespace pcfc::explain {
namespace {

class RecSteps final : public rec::Watcher {
public:
  RecSteps(const rec::Unloader& unloader, Room& room) : unloader_(unloader), recorder_(room) {}

  void before(const rec::State& state) override {
    if (state.stack.empty() && std::holds_alternative<support::Integer>(state.head))
      recorder_.reach(unloader_.whole(state, 0));
  }
  void step(const rec::State& state, std::string_view rule) override {
    recorder_.reach(unloader_.whole(state, 0), rule);
  }
  Sequence finish() { return recorder_.finish(); }

private:
  const rec::Unloader& unloader_;
  SequenceRecorder recorder_;
};

class RecDerivation final : public rec::Watcher {
public:
  RecDerivation(const rec::Unloader& unloader, Room& room)
      : unloader_(unloader), recorder_("num", room) {}

  void before(const rec::State& state) override {
    const std::size_t depth = state.stack.size();
    const auto* value = std::get_if<support::Integer>(&state.head);
    // An argument from the command line is a number from the start, and needs its goal too.
    if (value == nullptr || depth > depth_)
      recorder_.goal(depth, [&] { return unloader_.whole(state, depth).text; });
    if (value != nullptr)
      recorder_.value(depth, value->get_str());
    depth_ = depth;
  }
  void step(const rec::State& /*state*/, std::string_view rule) override { recorder_.rule(rule); }
  Tree finish() { return recorder_.finish(); }

private:
  const rec::Unloader& unloader_;
  DerivationRecorder recorder_;
  /// Of the state before.
  std::size_t depth_ = 0;
};

class RecCalls final : public rec::Watcher {
public:
  RecCalls(const rec::Program& program, DistinctNames& names) : program_(program), names_(names) {}

  void before(const rec::State& state) override {
    const std::size_t depth = state.stack.size();
    if (const auto* value = std::get_if<support::Integer>(&state.head)) {
      recorder_.close(depth, [&](Tree& call) { call.outcome = value->get_str(); });
      for (; !used_.empty() && used_.back().first >= depth; used_.pop_back())
        *used_.back().second = value->get_str();
      if (depth == 0)
        recorder_.innermost().outcome = value->get_str();
    } else if (const auto* code = std::get_if<rec::Code>(&state.head)) {
      if (const auto* variable = std::get_if<rec::Variable>(&program_.terms[code->term].node))
        used_.emplace_back(depth,
                           &calls_.at(find_activation(code->environment, variable->equation))
                                ->arguments[variable->index]);
    }
  }

  void step(const rec::State& state, std::string_view /*rule*/) override {
    const auto* entry = std::get_if<rec::Entry>(&state.head);
    if (entry == nullptr)
      return;
    Tree& call = *(calls_[entry->activation] = &recorder_.open(state.stack.size()));
    const rec::EquationId equation = entry->activation->equation;
    call.rule = names_.of(equation.index, program_.equations[equation].name.text);
    for (const rec::Computation& argument : entry->activation->arguments) {
      const auto* value = std::get_if<support::Integer>(&argument);
      call.arguments.push_back(value != nullptr ? value->get_str() : "_");
    }
  }

  Tree finish() {
    for (const auto& [activation, call] : calls_)
      call->term = call->arguments.empty()
                       ? call->rule
                       : call->rule + "(" + llvm::join(call->arguments, ", ") + ")";
    return recorder_.finish();
  }

private:
  const rec::Program& program_;
  DistinctNames& names_;
  TreeRecorder recorder_;
  std::map<rec::Environment, Tree*> calls_;
  /// The arguments that are being evaluated, each with its depth.
  std::vector<std::pair<std::size_t, std::string*>> used_;
};

} // namespace

Explanations explain_runs(const rec::Program& program, Runs& runs) {
  rec::Engine engine(program, runs.program.strategy(), runs.stepper);
  DistinctNames names;
  for (const rec::Equation& equation : program.equations)
    names.reserve(equation.name.text);
  for (const rec::EquationId id : program.declarations[rec::Program::top_level].equations)
    names.of(id.index, program.equations[id].name.text);
  Explanations all;
  for (const rec::Computation& result : engine.results(runs.request.arguments)) {
    const auto record = [&](auto watcher) {
      std::string stop = runs.attempt([&] { engine.run(result, &watcher); });
      all.push_back({watcher.finish(), std::move(stop)});
    };
    if (runs.request.kind == Kind::steps)
      record(RecSteps(engine.unloader(), runs.room()));
    else if (runs.request.kind == Kind::value)
      record(RecDerivation(engine.unloader(), runs.room()));
    else
      record(RecCalls(program, names));
  }
  return all;
}

} // namespace pcfc::explain
