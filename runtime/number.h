// Numbers as GMP's limbs, for arithmetic and for reading and printing.
#pragma once

#include "runtime/heap.h"

#include <gmp.h>

#include <cstddef>
#include <type_traits>

namespace pcfc::runtime {

static_assert(std::is_same_v<mp_limb_t, std::uint64_t>);
constexpr unsigned limb_bits = GMP_NUMB_BITS;
__extension__ using Wide = unsigned __int128;

/// The limbs of a small or big number. It borrows the number.
class Limbs {
public:
  explicit Limbs(Value number) : word_(number >> 1) {
    if (is_small(number)) {
      size_ = word_ != 0 ? 1 : 0;
    } else {
      data_ = big_of(number)->limbs();
      size_ = big_of(number)->size;
    }
  }
  Limbs(const Limbs&) = delete;
  Limbs& operator=(const Limbs&) = delete;
  ~Limbs() = default;

  [[nodiscard]] const mp_limb_t* data() const { return data_; }
  [[nodiscard]] mp_size_t size() const { return size_; }
  /// The number as a read-only GMP integer, whose header is put in `storage`.
  mpz_srcptr view(mpz_ptr storage) const { return mpz_roinit_n(storage, data_, size_); }

private:
  mp_limb_t word_;
  const mp_limb_t* data_ = &word_;
  mp_size_t size_ = 0;
};

/// Borrows both numbers. The result has the sign of `left` - `right`.
int compare(Value left, Value right);

/// Borrows the number.
inline bool is_odd(Value number) {
  return (Limbs(number).data()[0] & 1) != 0;
}

/// Whether the integer that a number encodes is negative. See integer.cpp.
inline bool is_negative(Value code) {
  return is_odd(code);
}

/// Copies a non-negative integer into a number.
Value to_number(mpz_srcptr integer);

/// Makes GMP allocate within the memory budget, and stop with a message where it would abort.
void start_numbers();
/// The limbs that arithmetic has read or written so far, to within a small factor.
std::uint64_t limbs_touched();

} // namespace pcfc::runtime
