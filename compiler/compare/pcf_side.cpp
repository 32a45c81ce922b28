// A term of PCF, on the source engine. Each context is added to the term's own program.
#include "compare/side.h"

#include "pcf/engine/engine.h"
#include "pcf/needed.h"
#include "pcf/print.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/ScopeExit.h>

namespace pcfc::compare {
namespace {

class PcfLoops final : public pcf::Watcher {
public:
  explicit PcfLoops(std::ostringstream& out) : loops_(out) {}

  void before(const pcf::State& state) override {
    if (std::holds_alternative<pcf::Value>(state.head))
      loops_.leave(state.depth());
    else if (const auto* const name = std::get_if<pcf::Unrolling>(&state.head))
      loops_.enter(state.depth(), name->group, name->binder.index);
    else if (const auto* const fixpoint = std::get_if<pcf::Fixpoint>(&state.head))
      loops_.enter(state.depth(), fixpoint->function);
  }

private:
  LoopDetector<std::shared_ptr<const pcf::Cell>> loops_;
};

class PcfSide final : public Side {
public:
  PcfSide(pcf::TypedProgram program, std::string name)
      : program_(std::move(program)), syntax_(program_.syntax), text_(std::move(name)) {
    const pcf::Result* const last = syntax_.last_result();
    if (last == nullptr)
      throw support::Failure(support::ExitStatus::usage,
                             "a file has no result to compare\nname a term with -e");
    term_ = last->term;
    if (text_.empty())
      text_ = print(syntax_, term_, SIZE_MAX, {}).at(pcf::Precedence::atom);
  }

  pcf::TypeId state_type(CommonTypes& common) override {
    return copy(program_.term_types[term_], common);
  }

  void settle(CommonTypes& common, pcf::TypeId /*type*/, Setting& setting) override {
    for (const auto& [own, shared] : unknowns_)
      if (program_.types[own].is_truth &&
          common.ground(shared, setting.types) == lrec::Types::boolean) {
        program_.types.link(own, program_.types.add({.kind = pcf::TypeKind::boolean}));
        setting.annotates_booleans = true;
      }
    for (const pcf::Item& item : syntax_.items)
      if (const auto* const binding = std::get_if<pcf::BindingId>(&item.node))
        for (const pcf::Clause& clause : syntax_.bindings[*binding].clauses)
          for (const pcf::BinderId binder : syntax_.binders_of(clause.pattern))
            setting.defined_names.insert(syntax_.binders[binder].name);

    syntax_.items.push_back({pcf::Result{term_}});
    std::vector<pcf::Item> needed = items_needed(syntax_, syntax_.items.size() - 1);
    for (const pcf::Item& item : needed)
      for (const pcf::TermId term : syntax_.children(item))
        collect_literals(term);
    // A strict definition runs whether it is needed or not.
    if (setting.strategy != support::Strategy::strict)
      syntax_.items = std::move(needed);
    llvm::erase_if(syntax_.items, [](const pcf::Item& item) {
      return std::holds_alternative<pcf::Result>(item.node);
    });
  }

  [[nodiscard]] std::vector<support::Integer> literals() const override { return literals_; }

  std::string run(const Context& context, support::Stepper& stepper) override {
    const auto keep_size = [](auto& table) {
      return llvm::make_scope_exit([&table, size = table.size()] { table.resize(size); });
    };
    const auto take_back = std::tuple(keep_size(syntax_.terms), keep_size(syntax_.patterns),
                                      keep_size(syntax_.binders), keep_size(syntax_.bindings),
                                      keep_size(syntax_.numerals));
    const pcf::TermId whole = write(context, Purpose::run, syntax_, term_);

    pcf::Engine engine(program_, context.setting.strategy, stepper, out);
    PcfLoops loops(out);
    for (const pcf::Item& item : syntax_.items) {
      engine.define(std::get<pcf::BindingId>(item.node));
      if (context.setting.strategy == support::Strategy::strict)
        engine.run(std::get<pcf::BindingId>(item.node), &loops);
    }
    const pcf::Value value = engine.run(pcf::Code{whole, nullptr}, {}, pcf::Extent::head, &loops);
    if (const auto* const truth = std::get_if<bool>(&value))
      return *truth ? "true" : "false";
    return std::get<support::Integer>(value).get_str();
  }

  [[nodiscard]] std::string show(const Context& context) const override {
    return plug(as_pcf(context), "fun t -> ", text_);
  }

private:
  pcf::TypeId copy(pcf::TypeId id, CommonTypes& common) {
    const pcf::Type type = program_.types[id];
    if (type.has_parts())
      return common.add(type.kind, copy(type.left, common), copy(type.right, common));
    if (type.kind != pcf::TypeKind::unknown)
      return common.add(type.kind);
    pcf::TypeId& shared = unknowns_[program_.types.find(id)];
    if (!shared.valid())
      shared = type.is_truth ? common.number_or_boolean() : common.add(type.kind);
    return shared;
  }

  void collect_literals(pcf::TermId term) {
    if (const auto* const number = syntax_.as<pcf::Number>(term))
      literals_.push_back(syntax_.numerals[number->value]);
    for (const pcf::TermId child : syntax_.children(term))
      collect_literals(child);
  }

  pcf::TypedProgram program_;
  pcf::Program& syntax_;
  pcf::TermId term_;
  std::string text_;
  std::vector<support::Integer> literals_;
  /// What each unknown of its type is among the common types.
  llvm::DenseMap<pcf::TypeId, pcf::TypeId> unknowns_;
};

} // namespace

std::unique_ptr<Side> pcf_side(pcf::TypedProgram program, std::string name) {
  return std::make_unique<PcfSide>(std::move(program), std::move(name));
}

} // namespace pcfc::compare
