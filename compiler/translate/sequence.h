// Spells out eager evaluation in L_rec, which is lazy.
//
// A value stays as it is. Any other term is a *computation*, and is evaluated by naming its value:
//
//   a number      let !x = t in …
//   a pair        let <a, b> = t in …
//   a function    let <unused, f> = t in …
//
// L_rec cannot evaluate a function without applying it, so a computation of a function gives it in
// a *box*, <0, f>. Since each name stands for a value, no copy ever repeats an effect. The one
// thing that is passed unevaluated is a recursive name. If that may print, it is a function of a
// dummy argument, which runs at each use.
#pragma once

#include "translate/desugared.h"

namespace pcfc::translate {

/// The program is not yet linear.
lrec::Program sequence(const Desugared& source);

} // namespace pcfc::translate
