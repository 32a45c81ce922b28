// Evaluatedness analysis: finds the registers that can never hold a thunk, and drops their forces.
//
// Strictness analysis only decides where a value is evaluated. This pass proves which values are
// evaluated, by following each thunk through parameters, fields and pair components. A second
// search ignores the thunks that are seldom made, and sets `is_often_thunk` for words.h.
//
// Requires: the whole program, before `counts` gives closures a second code pointer.
//
// Divergence is kept: a force is dropped only where no thunk can arrive, so it did nothing.
#include "lower/passes.h"

#include "support/components.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>
#include <vector>

namespace pcfc::lower {
namespace {

/// A data-flow graph. A node (a Place) is a register, a field, an argument or a pair component. An
/// edge means that a value moves from one place to the other without being forced.
class ThunkFlow {
public:
  explicit ThunkFlow(const Program& program) : program_(program) {
    for (const Function& function : program.functions) {
      first_places_.add(edges_.size());
      edges_.resize(edges_.size() + function.registers.size());
    }
    for (const FunctionId function : program.functions.ids())
      for (const Block& block : program.functions[function].blocks)
        for (const Instruction& instruction : block.instructions)
          connect(function, instruction);
    for (const auto& [type, shapes] : program.closures)
      for (const ShapeId shape : shapes)
        connect_arguments(type, program.shapes[shape].code);
    is_often_reached_ = spread(thunks_);
    thunks_.append(rare_thunks_);
    reached_ = spread(thunks_);
  }

  [[nodiscard]] bool may_be_thunk(FunctionId function, RegisterId id) const {
    return reached_[place(function, id)];
  }

  [[nodiscard]] bool is_often_thunk(FunctionId function, RegisterId id) const {
    return is_often_reached_[place(function, id)];
  }

private:
  using Place = std::uint32_t;
  template <typename Owner>
  using Slots = llvm::DenseMap<std::pair<Owner, unsigned>, Place>;

  [[nodiscard]] Place place(FunctionId function, RegisterId id) const {
    return first_places_[function] + id.index;
  }

  template <typename Owner>
  Place slot(Slots<Owner>& slots, Owner owner, std::size_t index) {
    const auto [entry, is_new] = slots.try_emplace({owner, index}, edges_.size());
    if (is_new)
      edges_.emplace_back();
    return entry->second;
  }

  void add_edge(Place from, Place to) { edges_[from].push_back(to); }

  void connect_arguments(ClassId type, FunctionId code) {
    for (const auto [index, parameter] : llvm::enumerate(program_.functions[code].parameters))
      add_edge(slot(class_slots_, type, index), place(code, parameter));
  }

  void connect(FunctionId function, const Instruction& instruction) {
    // `send` moves each operand to a place, and `fetch` takes each result from one.
    const auto send = [&](auto target_of) {
      for (const auto [index, operand] : llvm::enumerate(instruction.operands))
        add_edge(place(function, operand), target_of(index));
    };
    const auto fetch = [&](auto source_of) {
      for (const auto [index, result] : llvm::enumerate(instruction.results))
        add_edge(source_of(index), place(function, result));
    };
    const auto component = [&](std::size_t index) {
      const bool is_stored = instruction.is<MakePair>() || instruction.is<Unpair>();
      return slot(is_stored ? class_slots_ : result_slots_, instruction.pair, index);
    };
    const auto note_thunk = [&](ShapeId shape) {
      const Shape& made = program_.shapes[shape];
      const Place result = place(function, instruction.results[0]);
      if (made.kind != ShapeKind::closure)
        (made.formula.valid() || made.is_for_deep_stack ? rare_thunks_ : thunks_).push_back(result);
      // A formula fails whenever one of its operands is a thunk.
      if (made.formula.valid())
        send([&](std::size_t /*index*/) { return result; });
    };

    const auto send_to = [&](FunctionId owner, const Registers& parameters) {
      send([&](std::size_t index) { return place(owner, parameters[index]); });
    };

    support::match(
        instruction.operation, [&](Static object) { note_thunk(object.shape); },
        [&](Allocate object) {
          note_thunk(object.shape);
          send([&](std::size_t index) { return slot(fields_, object.shape, index); });
        },
        [&](Tie knot) {
          note_thunk(knot.shape);
          add_edge(place(function, instruction.results[0]), slot(fields_, knot.shape, 1));
        },
        [&](Enter enter) {
          fetch([&](std::size_t index) { return slot(fields_, enter.shape, index); });
        },
        [&](Call call) { send_to(call.callee, program_.functions[call.callee].parameters); },
        [&](CallClosure call) {
          send([&](std::size_t index) { return slot(class_slots_, call.type, index); });
        },
        [&](Jump jump) {
          send_to(function, program_.functions[function].blocks[jump.target].parameters);
        },
        // These give evaluated values, though a pair's components may be thunks.
        [](support::OneOf<Constant, MakePair, Unpair, Force, LoadField, ForceField, Arithmetic,
                          Compute, HasRoom, LazyNumber, Put, Copy, Erase, Return, Branch,
                          Diverge> auto) {});

    if (instruction.pair.valid() && (instruction.is<MakePair>() || instruction.is<Return>()))
      send(component);
    else if (instruction.pair.valid())
      fetch(component);
  }

  [[nodiscard]] std::vector<bool> spread(llvm::SmallVector<Place> waiting) const {
    std::vector<bool> reached(edges_.size());
    while (!waiting.empty()) {
      const Place next = waiting.pop_back_val();
      if (!reached[next])
        llvm::append_range(waiting, edges_[next]);
      reached[next] = true;
    }
    return reached;
  }

  const Program& program_;
  support::IdVector<FunctionId, Place> first_places_;
  /// A place for each call operand of a closure class, and for each component of a pair class.
  Slots<ClassId> class_slots_;
  /// A place for each register in which a class of pairs is returned.
  Slots<ClassId> result_slots_;
  Slots<ShapeId> fields_;
  support::Graph edges_;
  llvm::SmallVector<Place> thunks_;
  llvm::SmallVector<Place> rare_thunks_;
  std::vector<bool> reached_;
  std::vector<bool> is_often_reached_;
};

void drop_redundant_forces(Function& function) {
  support::IdVector<RegisterId, RegisterId> replacements;
  for (const RegisterId id : function.registers.ids())
    replacements.add(id);
  for (Block& block : function.blocks) {
    std::vector<Instruction> kept;
    for (Instruction& instruction : block.instructions) {
      for (RegisterId& operand : instruction.operands)
        operand = replacements[operand];
      if (instruction.is<Force>() && !function.registers[instruction.operands[0]].may_be_thunk) {
        if (!instruction.is_tail) {
          replacements[instruction.results[0]] = instruction.operands[0];
          continue;
        }
        instruction.operation = Return{};
        instruction.is_tail = false;
      }
      kept.push_back(std::move(instruction));
    }
    block.instructions = std::move(kept);
  }
}

} // namespace

void find_evaluated(Program& program) {
  const ThunkFlow flow(program);
  for (const FunctionId id : program.functions.ids()) {
    Function& function = program.functions[id];
    for (const RegisterId each : function.registers.ids()) {
      function.registers[each].may_be_thunk = flow.may_be_thunk(id, each);
      function.registers[each].is_often_thunk = flow.is_often_thunk(id, each);
    }
    drop_redundant_forces(function);
  }
}

} // namespace pcfc::lower
