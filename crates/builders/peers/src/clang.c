/* libsais once more, under other names than the copy that libsais-sys links. Its functions are made
   private, so that only those called below are compiled. */

#include <stdint.h>

/* Its own includes come first, so that the C library stays public. */
#include <limits.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#pragma clang attribute push(__attribute__((internal_linkage)), apply_to = function)
#include "libsais.c"
#pragma clang attribute pop

/* Whether the widest vectors that the compiler was free to use are here. Under valgrind they are not. */
int32_t suffixlab_clang_fits_cpu(void) {
#if defined(__AVX512F__)
    return __builtin_cpu_supports("avx512f");
#elif defined(__AVX2__)
    return __builtin_cpu_supports("avx2");
#else
    return 1;
#endif
}

int32_t suffixlab_clang_sort(const uint8_t *text, int32_t *sa, int32_t n, int32_t spare) {
    return libsais(text, sa, n, spare, NULL);
}

int32_t suffixlab_clang_sort32(int32_t *text, int32_t *sa, int32_t n, int32_t alphabet, int32_t spare) {
    return libsais_int(text, sa, n, alphabet, spare);
}

int32_t suffixlab_clang_lcp(const uint8_t *text, const int32_t *sa, int32_t *permuted, int32_t *lcp, int32_t n) {
    int32_t code = libsais_plcp(text, sa, permuted, n);
    return code != 0 ? code : libsais_lcp(permuted, sa, lcp, n);
}

int32_t suffixlab_clang_unbwt(const uint8_t *bwt, uint8_t *text, int32_t *scratch, int32_t n, const int32_t *counts, int32_t primary) {
    return libsais_unbwt(bwt, text, scratch, n, counts, primary);
}
