#include "translate/translate.h"

#include "lrec/program.h"
#include "translate/sequence.h"
#include "translate/translator.h"

namespace pcfc::translate {

lrec::Program translate(const pcf::TypedProgram& program, support::Diagnostics& diagnostics,
                        Options options) {
  const bool has_integers = options.prints_integers || program.syntax.has_integers;
  Desugared desugared = Translator(program, options.strategy, diagnostics)
                            .program(has_integers ? lrec::Types::integer : lrec::Types::number);
  lrec::Program target = desugared.is_eager() ? sequence(desugared) : std::move(desugared.program);
  // It is the last result that would be given the arguments.
  if (!program.syntax.takes_arguments)
    target.results.push_back({target.add_numeral(0), lrec::Types::unit});
  lrec::linearize(target);
  return target;
}

} // namespace pcfc::translate
