// `calls` for PCF.
#pragma once

#include "explain/recorders.h"
#include "pcf/engine/engine.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/MapVector.h>

#include <map>

namespace pcfc::explain {

/// The functions that a `let` or a `fix` names. `fun x -> fun y -> t` is one, with two parameters.
struct NamedFunctions {
  explicit NamedFunctions(const pcf::Program& program);

  struct Function {
    pcf::BinderId binder;
    std::vector<pcf::PatternId> parameters;
  };

  const std::string& name_of(pcf::BinderId binder) {
    return names.of(binder.index, syntax.binders[binder].name);
  }

  const pcf::Program& syntax;
  /// Each is found by its innermost body, and its binder also by its outermost `fun`.
  llvm::DenseMap<pcf::TermId, Function> by_body;
  llvm::DenseMap<pcf::TermId, pcf::BinderId> binders;
  DistinctNames names;
};

/// It must not outlive the engine that it watches.
class PcfCalls final : public pcf::Watcher {
public:
  explicit PcfCalls(NamedFunctions& functions) : functions_(functions) {}

  void before(const pcf::State& state) override;
  /// `value` is the result's, if the run has finished.
  Tree finish(const std::optional<pcf::Value>& value);

private:
  /// Its text is written at the end, when most is known of its arguments and its value.
  struct Call {
    const NamedFunctions::Function* function = nullptr;
    pcf::Environment environment;
    std::optional<pcf::Value> value = std::nullopt;
  };

  [[nodiscard]] std::string show(pcf::PatternId parameter,
                                 const pcf::Environment& environment) const;
  [[nodiscard]] std::string show(llvm::ArrayRef<pcf::ThunkRef> thunks) const;
  [[nodiscard]] std::string show(llvm::ArrayRef<pcf::Value> values) const;

  NamedFunctions& functions_;
  TreeRecorder recorder_;
  /// In the order of the run, in which the functions get their names.
  llvm::MapVector<Tree*, Call> calls_;
  /// By name a thunk forgets its value, so it is kept here. Each evaluation of a pair makes new
  /// components, and may look at different ones, so a pair keeps all its values.
  std::map<pcf::ThunkRef, std::vector<pcf::Value>> values_;
  /// The thunks that are being evaluated, each with its depth.
  std::vector<std::pair<std::size_t, pcf::ThunkRef>> forced_;
};

} // namespace pcfc::explain
