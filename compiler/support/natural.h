// Numbers of any size.
#pragma once

#include <gmpxx.h>

namespace pcfc::support {

/// Never negative.
using Natural = mpz_class;
using Integer = mpz_class;

} // namespace pcfc::support
