// Division by one limb. The dividend and the divisor must not be 0.
#pragma once

#include "runtime/number.h"

namespace pcfc::runtime {

/// `quotient` gets as many limbs as the dividend has, and may be the dividend's own storage.
void short_quotient(mp_limb_t* quotient, const Limbs& dividend, mp_limb_t divisor);
mp_limb_t short_remainder(const Limbs& dividend, mp_limb_t divisor);

} // namespace pcfc::runtime
