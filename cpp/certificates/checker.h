// The checker, src/multilat/certificates/verify.c, as a function.
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  const char* text;
  int64_t size, part, parts;
  int (*stop)(void* context);  // Neither of these may throw.
  void (*stated)(void* context, const uint16_t* words, int64_t n, int64_t k);
  void* context;
  const char* why;  // The rest are results.
  int64_t line, nodes, a, doubly;
} Verification;

// 0 is proved, 1 rejected, 2 unreadable and 3 stopped. The two differ in their instructions alone.
int multilat_verify_portable(Verification* job);
int multilat_verify_avx2(Verification* job);

#ifdef __cplusplus
}
#endif
