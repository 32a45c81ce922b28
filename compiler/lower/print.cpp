#include "lower/print.h"

#include "lrec/print.h"
#include "support/match.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <string_view>

namespace pcfc::lower {
namespace {

std::string name_of(const Program& program, FunctionId id) {
  return fmt::format("{}#{}", program.functions[id].name, id.index);
}

std::string name_of(const Program& program, ShapeId id) {
  const Shape& shape = program.shapes[id];
  std::string text = shape.kind == ShapeKind::closure ? "closure" : "thunk";
  if (shape.formula.valid())
    text = "thunk-unless-small";
  for (const FunctionId code : {shape.code, shape.borrowing_code})
    if (code.valid())
      text += " " + name_of(program, code);
  return text;
}

/// Appends the formula's `step`, with `_` for each operand. Each operator keeps its own origin.
void spell(const Program& program, const Formula& formula, std::size_t step,
           support::Listing& listing) {
  if (const auto* const constant = std::get_if<Constant>(&formula.steps[step])) {
    listing.text += program.numbers[constant->value].get_str();
  } else if (const auto* const apply = std::get_if<Formula::Apply>(&formula.steps[step])) {
    const std::size_t begin = listing.text.size();
    listing.text += fmt::format("({} ", name_of(apply->op));
    spell(program, formula, apply->left, listing);
    listing.text += ' ';
    spell(program, formula, apply->right, listing);
    listing.text += ')';
    listing.credit_since(begin, apply->span);
  } else {
    listing.text += '_';
  }
}

class FunctionPrinter {
public:
  FunctionPrinter(const Program& program, FunctionId id, support::Listing& listing)
      : program_(program), id_(id), function_(program.functions[id]), listing_(listing) {}

  void print() {
    listing_.add_line(fmt::format("code {}({}){}:", name_of(program_, id_),
                                  declared(function_.parameters),
                                  function_.has_word_version ? " with words" : ""),
                      function_.span);
    for (const BlockId id : function_.blocks.ids()) {
      const Block& block = function_.blocks[id];
      if (id.index > 0)
        listing_.text += block.parameters.empty()
                             ? fmt::format("L{}:\n", id.index)
                             : fmt::format("L{}({}):\n", id.index, declared(block.parameters));
      for (const Instruction& instruction : block.instructions)
        print(instruction);
    }
    listing_.text += '\n';
  }

private:
  [[nodiscard]] std::string name(RegisterId id) const {
    return fmt::format("{}%{}", function_.registers[id].name, id.index);
  }

  [[nodiscard]] std::string used(llvm::ArrayRef<RegisterId> list) const {
    return llvm::join(llvm::map_range(list, [&](RegisterId id) { return name(id); }), ", ");
  }

  [[nodiscard]] std::string declared(const Registers& list) const {
    const auto declare = [&](RegisterId id) {
      const Register& contents = function_.registers[id];
      const bool is_borrowed = contents.is_borrowed && contents.content != Content::word;
      return fmt::format("{}{}{}", is_borrowed ? "borrowed " : "",
                         contents.may_be_thunk ? "lazy " : "", name(id));
    };
    return llvm::join(llvm::map_range(list, declare), ", ");
  }

  [[nodiscard]] std::string operation(const Instruction& instruction) const {
    using Text = std::string;
    return support::match(
        instruction.operation,
        [&](Constant constant) { return program_.numbers[constant.value].get_str(); },
        [&](Static object) { return "static " + name_of(program_, object.shape); },
        [&](Allocate object) { return name_of(program_, object.shape) + " of"; },
        [&](Tie knot) { return "knot " + name_of(program_, knot.shape) + " of"; },
        [](Enter) { return Text("enter"); }, [](MakePair) { return Text("pair"); },
        [](Unpair) { return Text("unpair"); }, [](Force) { return Text("force"); },
        [](LoadField field) { return fmt::format("load-field {}", field.position); },
        [](ForceField field) { return fmt::format("force-field {}", field.position); },
        [](support::OneOf<Arithmetic, LazyNumber> auto node) { return Text(name_of(node.op)); },
        [](Compute) { return Text(" of"); }, [](HasRoom) { return Text("has-room"); },
        [&](Put put) { return spell_put(program_.formats[put.format]); },
        [&](Call call) { return "call " + name_of(program_, call.callee); },
        [](CallClosure call) { return Text(call.borrows_closure ? "apply borrowed" : "apply"); },
        [](Copy) { return Text("copy"); }, [](Erase) { return Text("erase"); },
        [](Return) { return Text("return"); },
        [](Jump jump) { return fmt::format("jump L{}", jump.target.index); },
        [](Branch) { return Text("ifz"); }, [](Diverge) { return Text("diverge"); });
  }

  void print(const Instruction& instruction) {
    std::string& text = listing_.text += "  ";
    const std::size_t begin = text.size();
    if (!instruction.results.empty())
      text += declared(instruction.results) + " = ";
    if (const auto* const compute = instruction.as<Compute>()) {
      const Formula& formula = program_.formulas[compute->formula];
      spell(program_, formula, formula.steps.size() - 1, listing_);
    }
    text += (instruction.is_tail ? "tail " : "") + operation(instruction);
    if (!instruction.operands.empty())
      text += " " + used(instruction.operands);
    if (const auto* const branch = instruction.as<Branch>())
      text += fmt::format(" then L{} else L{}", branch->zero.index, branch->positive.index);
    if (!instruction.is_tail && (instruction.is<Call>() || instruction.is<CallClosure>()))
      text += instruction.pair.valid() ? "    -- under a LET frame" : "    -- under a frame";
    listing_.credit_since(begin, instruction.span);
    text += '\n';
  }

  const Program& program_;
  FunctionId id_;
  const Function& function_;
  support::Listing& listing_;
};

} // namespace

support::Listing list(const Program& program) {
  support::Listing listing;
  for (const FunctionId id : program.functions.ids())
    FunctionPrinter(program, id, listing).print();
  for (const Result& result : program.results)
    listing.text += fmt::format("print {} : {}\n", name_of(program, result.entry),
                                lrec::print_type(program.types, result.annotation));
  return listing;
}

} // namespace pcfc::lower
