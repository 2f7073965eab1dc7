/* As clang.c and clang16.c, with OpenMP. They stay without it, since it slows one thread on short texts.
   The build compiles this twice, once with SIXTEEN_BITS. */

#include <limits.h>
#include <omp.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The default compiler's runtime is linked too, and has functions of these names that know nothing of
   Clang's threads. */
int32_t __kmpc_bound_thread_num(void *);
int32_t __kmpc_bound_num_threads(void *);
#define omp_get_thread_num() __kmpc_bound_thread_num(NULL)
#define omp_get_num_threads() __kmpc_bound_num_threads(NULL)

/* By default idle threads spin for 200 ms, into the time of whichever builder is next. */
#define SPINNING_MS 5

#define LIBSAIS_OPENMP
#pragma clang attribute push(__attribute__((internal_linkage)), apply_to = function)
#ifdef SIXTEEN_BITS
#include "libsais16.c"
#else
#include "libsais.c"
#endif
#pragma clang attribute pop

#ifdef SIXTEEN_BITS
int32_t suffixlab_clang_sort16_omp(const uint16_t *text, int32_t *sa, int32_t n, int32_t spare, int32_t threads) {
    kmp_set_blocktime(SPINNING_MS);
    return libsais16_omp(text, sa, n, spare, NULL, threads);
}
#else
int32_t suffixlab_clang_sort_omp(const uint8_t *text, int32_t *sa, int32_t n, int32_t spare, int32_t threads) {
    kmp_set_blocktime(SPINNING_MS);
    return libsais_omp(text, sa, n, spare, NULL, threads);
}

int32_t suffixlab_clang_sort32_omp(int32_t *text, int32_t *sa, int32_t n, int32_t alphabet, int32_t spare, int32_t threads) {
    kmp_set_blocktime(SPINNING_MS);
    return libsais_int_omp(text, sa, n, alphabet, spare, threads);
}
#endif
