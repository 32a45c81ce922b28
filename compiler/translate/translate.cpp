#include "translate/translate.h"

#include "lrec/linearize.h"
#include "translate/translator.h"

namespace pcfc::translate {

lrec::Program desugar(const pcf::TypedProgram& program, support::Diagnostics& diagnostics,
                      support::Scalar numbers) {
  return Translator(program, diagnostics)
      .program(numbers == support::Scalar::integer ? lrec::Types::integer : lrec::Types::number);
}

lrec::Program translate(const pcf::TypedProgram& program, support::Diagnostics& diagnostics,
                        support::Scalar numbers) {
  lrec::Program target = desugar(program, diagnostics, numbers);
  lrec::linearize(target);
  return target;
}

} // namespace pcfc::translate
