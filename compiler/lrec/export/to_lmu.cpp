// From L_rec to L_μ (section 3.2 of "Linear Recursion").
#include "lrec/export/export.h"

#include "lrec/expansion/rewriter.h"
#include "lrec/traverse.h"

#include <array>
#include <utility>

namespace pcfc::lrec {
namespace {

class RecursorRemover final : public Rewriter {
public:
  RecursorRemover(Program program, support::Diagnostics& diagnostics)
      : Rewriter(std::move(program)), diagnostics_(diagnostics) {}

private:
  TermId replace(TermId term) override {
    const TypeId type = program().type_of(term);
    // Y is the only derived form, but for `mu` itself, that lies outside System L.
    if (const auto* constant = program().as<Constant>(term);
        constant != nullptr && constant->builtin == Builtin::fixpoint)
      return refer("Y", type, "Y");
    if (const auto* rec = program().as<Rec>(term))
      return is_bounded(program(), *rec) ? to_iter(*rec, type) : to_mu(*rec, type);
    return rebuild(term);
  }

  TermId to_iter(Rec rec, TypeId type) {
    const auto* counter = program().as<Pair>(rec.counter);
    const std::array operands{counter != nullptr ? rewrite(counter->first)
                                                 : first_of(rewrite(rec.counter)),
                              rewrite(rec.base), rewrite(rec.step)};
    return program().add_call(Builtin::iter, operands, type, site());
  }

  TermId first_of(TermId pair) {
    return program().add_call(Builtin::fst, pair, Types::number, site());
  }

  TermId to_mu(Rec rec, TypeId type) {
    diagnostics_
        .warning(site(), "this unbounded recursor may diverge in L_μ where it does not in L_rec")
        .note("`mu` counts all the steps before `iter` takes one, so it never ends on `Y`");
    return write_out(
        "recursor_by_mu",
        {rewrite(rec.counter), rewrite(rec.base), rewrite(rec.step), rewrite(rec.update)}, type);
  }

  support::Diagnostics& diagnostics_;
};

} // namespace

Program to_lmu(Program program, support::Diagnostics& diagnostics) {
  return RecursorRemover(std::move(program), diagnostics).run();
}

} // namespace pcfc::lrec
