// Reference-count insertion, with borrowing.
//
// The plain form does not record L_rec's copies and erasures, so this pass derives them from
// liveness. A Copy goes before each instruction that takes a value that is still live afterwards,
// and an Erase goes where a value dies without being taken.
//
// With borrowing, a caller that keeps an argument alive anyway lends it to the callee, and no count
// changes. A function is specialised for each set of borrowed parameters, up to a limit.
//
// Requires: code with no Copy or Erase yet.
//
// Divergence is kept: neither a Copy nor an Erase evaluates anything, and a lent thunk stays lazy.
#include "lower/passes.h"

#include "lower/liveness.h"
#include "support/failure.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>
#include <vector>

namespace pcfc::lower {
namespace {

/// A bit set of parameters or operands, by position. Positions from 64 up are never members.
using Mask = std::uint64_t;
constexpr Mask only_first = 1;
constexpr std::size_t most_versions = 3;

Mask only(std::size_t position) {
  return position < std::numeric_limits<Mask>::digits ? Mask{1} << position : 0;
}

bool has(Mask mask, std::size_t position) {
  return (mask & only(position)) != 0;
}

/// The closure and pair parameters that the function only reads or passes on. Borrowing a parameter
/// that is stored or returned would only move the Copy from the caller to the callee.
Mask lendable_parameters(const Function& function) {
  llvm::SmallDenseSet<RegisterId> given_away;
  for (const Block& block : function.blocks)
    for (const Instruction& instruction : block.instructions)
      if (instruction.is<Allocate>() || instruction.is<Tie>() || instruction.is<MakePair>() ||
          instruction.is<Return>())
        given_away.insert(instruction.operands.begin(), instruction.operands.end());
  Mask mask = 0;
  for (const auto [position, parameter] : llvm::enumerate(function.parameters))
    if (function.registers[parameter].content == Content::object && !given_away.contains(parameter))
      mask |= only(position);
  return mask;
}

/// Specialises functions on demand: one version for each set of borrowed parameters.
class Versions {
public:
  struct Version {
    FunctionId original;
    Mask borrowed;
    FunctionId id;
  };

  Versions(Program& program, bool may_borrow)
      : program_(program), originals_(std::exchange(program.functions, {})),
        original_shapes_(program.shapes), versions_(originals_.size()) {
    for (const Function& function : originals_)
      lendable_.add(may_borrow ? lendable_parameters(function) : 0);
    for (Shape& shape : program.shapes)
      shape.code = shape.kind == ShapeKind::closure ? FunctionId() : find(shape.code, 0).id;
    for (Result& result : program.results)
      result.entry = find(result.entry, 0).id;
  }

  /// A version that borrows only parameters in `offered`.
  Version find(FunctionId original, Mask offered) {
    const Mask wanted = offered & lendable_[original];
    const auto& versions = versions_[original];
    const Version* best = nullptr;
    for (const Version& version : versions)
      if ((version.borrowed & ~wanted) == 0 &&
          (best == nullptr || std::popcount(version.borrowed) > std::popcount(best->borrowed)))
        best = &version;
    const bool is_full = versions.size() >= most_versions;
    if (best != nullptr && (best->borrowed == wanted || is_full))
      return *best;
    return add(original, is_full ? 0 : wanted);
  }

  /// Gives each closure that `call` can reach the code that such a call needs.
  void prepare_closures(const CallClosure& call) {
    const Mask borrowed = call.borrows_closure ? only_first : 0;
    if (!prepared_.insert({call.type, borrowed}).second)
      return;
    for (const ShapeId id : program_.closures.lookup(call.type)) {
      Shape& shape = program_.shapes[id];
      (call.borrows_closure ? shape.borrowing_code : shape.code) =
          add(original_shapes_[id].code, borrowed).id;
    }
  }

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] const Function& original(const Version& version) const {
    return originals_[version.original];
  }

  /// The worklist: versions that have no code yet.
  llvm::SmallVector<Version> waiting;

private:
  Version add(FunctionId original, Mask borrowed) {
    const Version version{original, borrowed, program_.functions.add({})};
    versions_[original].push_back(version);
    waiting.push_back(version);
    return version;
  }

  Program& program_;
  support::IdVector<FunctionId, Function> originals_;
  support::IdVector<ShapeId, Shape> original_shapes_;
  support::IdVector<FunctionId, Mask> lendable_;
  support::IdVector<FunctionId, llvm::SmallVector<Version, 1>> versions_;
  llvm::DenseSet<std::pair<ClassId, Mask>> prepared_;
};

class Counter {
public:
  Counter(Function& function, Versions& versions, bool may_borrow)
      : function_(function), versions_(versions), may_borrow_(may_borrow), liveness_(function) {}

  void run(Mask borrowed) {
    for (const auto [position, parameter] : llvm::enumerate(function_.parameters))
      function_.registers[parameter].is_borrowed = has(borrowed, position);
    spread_borrowing();
    for (const BlockId block : function_.blocks.ids() | std::views::reverse)
      count_block(block);
  }

private:
  /// Marks as borrowed the constants, the static objects and the contents of borrowed objects.
  void spread_borrowing() {
    for (const Block& block : function_.blocks)
      for (const Instruction& instruction : block.instructions)
        if (instruction.is<Static>() || instruction.is<Constant>() || opens_borrowed(instruction))
          for (const RegisterId result : instruction.results)
            function_.registers[result].is_borrowed = true;
  }

  [[nodiscard]] bool opens_borrowed(const Instruction& instruction) const {
    return (instruction.is<Enter>() || instruction.is<Unpair>() || instruction.is<Force>()) &&
           !instruction.is_tail && function_.registers[instruction.operands[0]].is_borrowed;
  }

  [[nodiscard]] bool holds_count(RegisterId id) const {
    return function_.registers[id].holds_count();
  }

  /// Chooses the callee's version, and gives the operands that the instruction only borrows.
  Mask lend(Instruction& instruction, const RegisterSet& live_after) {
    // Lend only the operands that the caller keeps anyway. The caller would have to erase any other
    // operand after the call, which a tail call cannot do.
    Mask kept = 0;
    for (const auto [position, operand] : llvm::enumerate(instruction.operands))
      if (!holds_count(operand) || live_after.test(operand.index))
        kept |= only(position);
    if (auto* const call = std::get_if<Call>(&instruction.operation)) {
      const Versions::Version version = versions_.find(call->callee, kept);
      call->callee = version.id;
      return version.borrowed;
    }
    if (auto* const call = std::get_if<CallClosure>(&instruction.operation)) {
      call->borrows_closure = may_borrow_ && has(kept, 0);
      versions_.prepare_closures(*call);
      // The closure may prove to be shared, as a table's row is, and then its other owner lends it.
      if (may_borrow_ && !instruction.is_tail &&
          spares_other_owners(versions_.program(), function_,
                              llvm::ArrayRef(instruction.operands).drop_front()))
        versions_.prepare_closures({.type = call->type, .borrows_closure = true});
      return call->borrows_closure ? only_first : 0;
    }
    return instruction.is<Branch>() || opens_borrowed(instruction) ? only_first : 0;
  }

  /// Walks backward: `reversed` gets an instruction's erasures, the instruction, then its copies.
  void count_block(BlockId id) {
    Block& block = function_.blocks[id];
    RegisterSet live = liveness_.at_end(block);
    std::vector<Instruction> reversed;
    const auto erase_if_dead = [&](const Registers& registers, support::Span span) {
      for (const RegisterId each : llvm::reverse(registers))
        if (holds_count(each) && !live.test(each.index))
          reversed.push_back({.operation = Erase{}, .operands = {each}, .span = span});
    };

    for (Instruction& instruction : llvm::reverse(block.instructions)) {
      erase_if_dead(instruction.results, instruction.span);
      const Mask lent = lend(instruction, live);
      reversed.push_back(instruction);
      for (const auto [position, operand] : llvm::enumerate(instruction.operands)) {
        const bool is_last_use = live.test_and_set(operand.index) && holds_count(operand);
        if (!has(lent, position) && !is_last_use &&
            function_.registers[operand].content != Content::word)
          reversed.push_back(
              {.operation = Copy{}, .operands = {operand}, .span = instruction.span});
      }
      Liveness::step_back(instruction, live);
      if (const auto* const branch = instruction.as<Branch>()) {
        erase_on_entry(branch->zero, live);
        erase_on_entry(branch->positive, live);
      }
    }
    erase_if_dead(id.index == 0 ? function_.parameters : block.parameters, function_.span);
    if (id.index == 0 && function_.is_entry)
      move_enter_first(reversed);
    block.instructions.assign(reversed.rbegin(), reversed.rend());
    liveness_.finish_block(id, block, std::move(live));
  }

  /// The erasure of an unused argument must not come before `enter`.
  static void move_enter_first(std::vector<Instruction>& reversed) {
    const auto enter =
        llvm::find_if(reversed, [](const Instruction& it) { return it.is<Enter>(); });
    support::ensure(enter != reversed.end(), "the code of a closure or a thunk enters it");
    std::rotate(enter, enter + 1, reversed.end());
  }

  /// At the start of `target`, erases the registers that are live before the Branch but dead there.
  void erase_on_entry(BlockId target, const RegisterSet& live_before) {
    std::vector<Instruction>& instructions = function_.blocks[target].instructions;
    std::vector<Instruction> erasures;
    for (const unsigned index : live_before - liveness_.at_start(target))
      if (holds_count({index}))
        erasures.push_back(
            {.operation = Erase{}, .operands = {RegisterId{index}}, .span = instructions[0].span});
    instructions.insert(instructions.begin(), erasures.begin(), erasures.end());
  }

  Function& function_;
  Versions& versions_;
  bool may_borrow_;
  Liveness liveness_;
};

} // namespace

void insert_counts(Program& program, bool may_borrow) {
  Versions versions(program, may_borrow);
  while (!versions.waiting.empty()) {
    const Versions::Version version = versions.waiting.pop_back_val();
    Function function = versions.original(version);
    Counter(function, versions, may_borrow).run(version.borrowed);
    program.functions[version.id] = std::move(function);
  }
  program.has_counts = true;
}

} // namespace pcfc::lower
