/* matrix.pcf on arrays of machine words: the limit. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define P 1000000007u

typedef struct {
  uint64_t a[3][3];
} Matrix;

static inline Matrix multiply(const Matrix *x, const Matrix *y) {
  Matrix r;
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      r.a[i][j] = (x->a[i][0] * y->a[0][j] + x->a[i][1] * y->a[1][j] + x->a[i][2] * y->a[2][j]) % P;
  return r;
}

int main(int argc, char **argv) {
  uint64_t total = 0;
  for (uint64_t k = strtoull(argv[argc - 1], 0, 10); k > 0; --k) {
    Matrix x = {{{1, k, 1}, {1, 0, 0}, {0, 1, 0}}}, r = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (uint64_t n = 1000000000000 + k; n > 0; n /= 2) {
      if (n % 2 != 0)
        r = multiply(&r, &x);
      x = multiply(&x, &x);
    }
    total = (total + (r.a[0][0] + r.a[1][1] + r.a[2][2]) % P) % P;
  }
  printf("%" PRIu64 "\n", total);
}
