// Outlining: splits a large function into pieces that tail-call one another. LLVM's optimiser takes
// more than linear time in a function's size, so only small functions get a word version.
//
// Requires: the `evaluated` pass, and code with no Copy or Erase yet.
//
// Divergence is kept: the same instructions run in the same order, with a call in place of a jump.
#include "lower/passes.h"

#include "lower/liveness.h"
#include "lower/words.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::lower {
namespace {

/// In the units of `size_in_word_version`. Both limits leave room for `counts` to add instructions.
constexpr std::size_t largest_whole = largest_word_version / 2;
constexpr std::size_t largest_piece = largest_word_version / 4;
/// A function is not split if it has so many live registers that its word version would exceed this
/// size per instruction.
constexpr std::size_t most_per_instruction = 64;

class Outliner {
public:
  Outliner(Program& program, FunctionId id)
      : program_(program), whole_(std::move(program.functions[id])), pieces_{{.id = id}} {}

  void run() {
    assign_blocks();
    find_parameters();
    for (const Piece& piece : pieces_)
      program_.functions[piece.id] = extract(piece);
  }

private:
  /// A single-entry region: control enters only at the first block, and only by a Jump.
  struct Piece {
    FunctionId id;
    std::vector<BlockId> blocks = {};
    std::size_t size = 0;
    /// The live-in registers, which are passed after the parameters of the first block.
    Registers live = {};
  };

  std::size_t add_piece() {
    pieces_.push_back({.id = program_.functions.add({})});
    return pieces_.size() - 1;
  }

  BlockId add_block(std::size_t piece, Registers parameters) {
    owners_.add(piece);
    return pieces_[piece].blocks.emplace_back(whole_.blocks.add({std::move(parameters), {}}));
  }

  /// A block joins the piece of its predecessors if they are all in one piece, and otherwise starts
  /// a new piece. When a piece is full, the rest of the block moves to a new piece, after a Jump.
  void assign_blocks() {
    constexpr std::size_t several = SIZE_MAX;
    auto originals = std::exchange(whole_.blocks, {});
    llvm::DenseMap<BlockId, std::size_t> coming_from{{{0}, 0}};
    support::IdVector<BlockId, BlockId> starts;
    std::vector<BlockId> ends;
    for (const BlockId original : originals.ids()) {
      std::size_t piece = coming_from.lookup(original);
      piece = piece == several ? add_piece() : piece;
      BlockId block = add_block(piece, originals[original].parameters);
      starts.add(block);
      for (Instruction& instruction : originals[original].instructions) {
        if (pieces_[piece].size > largest_piece) {
          piece = add_piece();
          const BlockId rest = add_block(piece, {});
          whole_.blocks[std::exchange(block, rest)].instructions.push_back(
              {.operation = Jump{rest}, .span = instruction.span});
        }
        pieces_[piece].size += size_in_word_version(instruction);
        whole_.blocks[block].instructions.push_back(std::move(instruction));
      }
      for (const BlockId target : whole_.blocks[block].instructions.back().targets())
        if (const auto [entry, is_new] = coming_from.try_emplace(target, piece);
            entry->second != piece)
          entry->second = several;
      ends.push_back(block);
    }
    for (const BlockId block : ends)
      whole_.blocks[block].instructions.back().retarget(
          [&](BlockId target) { return starts[target]; });
  }

  void find_parameters() {
    Liveness liveness(whole_);
    for (const BlockId id : whole_.blocks.ids() | std::views::reverse) {
      RegisterSet live = liveness.at_end(whole_.blocks[id]);
      for (const Instruction& instruction : llvm::reverse(whole_.blocks[id].instructions))
        Liveness::step_back(instruction, live);
      liveness.finish_block(id, whole_.blocks[id], std::move(live));
    }
    pieces_.front().live = whole_.parameters;
    for (Piece& piece : llvm::drop_begin(pieces_))
      piece.live = listed(liveness.at_start(piece.blocks.front()));
  }

  Function extract(const Piece& piece) {
    Function code{.name = whole_.name,
                  .span = whole_.span,
                  .results = whole_.results,
                  .is_entry = whole_.is_entry && &piece == &pieces_.front(),
                  .heat = whole_.heat};
    llvm::DenseMap<RegisterId, RegisterId> names;
    const auto rename = [&](Registers& registers) {
      for (RegisterId& id : registers) {
        RegisterId& name = names[id];
        id = name = name.valid() ? name : code.registers.add(whole_.registers[id]);
      }
    };
    code.parameters = std::exchange(whole_.blocks[piece.blocks.front()].parameters, {});
    code.parameters.append(piece.live);
    rename(code.parameters);
    for (const RegisterId parameter : code.parameters)
      if (Content& content = code.registers[parameter].content; content == Content::word)
        content = Content::number;
    for (const BlockId id : piece.blocks) {
      Block& block = code.blocks[code.blocks.add(std::move(whole_.blocks[id]))];
      call_other_piece(piece, block.instructions.back());
      block.instructions.back().retarget([&](BlockId target) -> BlockId {
        return {static_cast<std::uint32_t>(llvm::lower_bound(piece.blocks, target) -
                                           piece.blocks.begin())};
      });
      rename(block.parameters);
      for (Instruction& instruction : block.instructions) {
        rename(instruction.operands);
        rename(instruction.results);
      }
    }
    return code;
  }

  void call_other_piece(const Piece& from, Instruction& last) const {
    const auto* const jump = last.as<Jump>();
    if (jump == nullptr || &pieces_[owners_[jump->target]] == &from)
      return;
    const Piece& callee = pieces_[owners_[jump->target]];
    last.operation = Call{callee.id};
    last.operands.append(callee.live);
    last.is_tail = true;
  }

  Program& program_;
  Function whole_;
  std::vector<Piece> pieces_;
  support::IdVector<BlockId, std::size_t> owners_;
};

} // namespace

void outline_large_loops(Program& program) {
  for (const FunctionId id : program.functions.ids()) {
    Function& function = program.functions[id];
    std::size_t instructions = 0;
    for (const Block& block : function.blocks)
      instructions += block.instructions.size();
    if (function.heat == Heat::in_loop &&
        plan_deopt_points(program, function, instructions * most_per_instruction) > largest_whole)
      Outliner(program, id).run();
  }
  for (Function& function : program.functions)
    clear_deopt_points(function);
}

} // namespace pcfc::lower
