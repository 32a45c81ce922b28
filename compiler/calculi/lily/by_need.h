// Evaluation by need (Figure 7), on configurations (S, t, H).
#pragma once

#include "calculi/lily/program.h"
#include "support/stepper.h"

#include <llvm/ADT/DenseMap.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace pcfc::calculi::lily {

class NeedMachine {
public:
  /// A value can be printed only if its heap variables keep their origins, which costs memory.
  enum class Origins : std::uint8_t { kept, dropped };

  NeedMachine(Program& program, support::Stepper& stepper, Origins origins)
      : program_(program), stepper_(stepper), origins_(origins) {}

  /// Runs from (ε, t, H) to (ε, v, H') and returns v. The next term may use the variables of v.
  Term run(Term term);

private:
  struct ArgumentFrame { // (−) t
    Term argument;
  };
  struct LetFrame { // let !x = (−) in t
    std::string_view name;
    Term body;
    support::Span span;
  };
  struct TypeFrame { // (−) [σ]
    Type argument;
  };
  struct UpdateFrame { // ⟨x⟩
    Term location;
  };
  using Frame = std::variant<ArgumentFrame, LetFrame, TypeFrame, UpdateFrame>;

  void analyse();
  void resume();
  void step(std::string_view rule);
  Term allocate(std::string_view name, support::Span span, const Term& origin);
  Term& cell(const Term& location) { return heap_[location.as<Location>()->address]; }
  void collect_garbage();
  [[nodiscard]] std::string state(unsigned columns) const;

  Program& program_;
  support::Stepper& stepper_;
  Origins origins_;

  std::vector<Frame> stack_;
  Term term_;
  /// A variable has no term while its frame is on the stack.
  llvm::DenseMap<std::uint64_t, Term> heap_;
  std::uint64_t next_address_ = 1;
  std::size_t next_collection_ = 0;
};

} // namespace pcfc::calculi::lily
