/* digits.pcf a digit at a time, in place with GMP: the limit. */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>

static mpz_t rest;

static unsigned long digit_sum(const mpz_t n) {
  unsigned long sum = 0;
  for (mpz_set(rest, n); mpz_sgn(rest) != 0;)
    sum += mpz_tdiv_q_ui(rest, rest, 10);
  return sum;
}

static void reverse(mpz_t reversed, const mpz_t n) {
  mpz_set_ui(reversed, 0);
  for (mpz_set(rest, n); mpz_sgn(rest) != 0;) {
    const unsigned long digit = mpz_tdiv_q_ui(rest, rest, 10);
    mpz_mul_ui(reversed, reversed, 10);
    mpz_add_ui(reversed, reversed, digit);
  }
}

int main(int argc, char **argv) {
  const unsigned long n = strtoul(argv[argc - 1], 0, 10);
  unsigned long total = 0, count = 0;
  mpz_t x, reversed;
  mpz_inits(rest, x, reversed, NULL);
  for (unsigned long a = 2; a <= n; ++a) {
    unsigned long best = 0;
    mpz_set_ui(x, a);
    for (int b = 1; b <= 150; ++b) {
      const unsigned long sum = digit_sum(x);
      best = sum > best ? sum : best;
      mpz_mul_ui(x, x, a);
    }
    total += best;
  }
  for (unsigned long start = 1; start <= n * 20; ++start) {
    int fuel = 300;
    for (mpz_set_ui(x, start); fuel > 0; --fuel) {
      reverse(reversed, x);
      mpz_add(x, x, reversed);
      reverse(reversed, x);
      if (mpz_cmp(x, reversed) == 0)
        break;
    }
    count += fuel == 0;
  }
  printf("%lu\n", total * 1000 + count);
}
