/* As clang.c, for 16-bit symbols. The two sources have names in common, so each needs its own file. */

#include <limits.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#pragma clang attribute push(__attribute__((internal_linkage)), apply_to = function)
#include "libsais16.c"
#pragma clang attribute pop

int32_t suffixlab_clang_sort16(const uint16_t *text, int32_t *sa, int32_t n, int32_t spare) {
    return libsais16(text, sa, n, spare, NULL);
}
