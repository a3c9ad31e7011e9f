// Compiled once for each set of instructions, with VERIFY_NAME set to the function's name.
#include "certificates/checker.h"

#define VERIFY_NO_MAIN
#include "../../src/multilat/certificates/verify.c"

int VERIFY_NAME(Verification* job) {
  Checker c = {.at = job->text,
               .end = job->text + job->size,
               .part = job->part,
               .parts = job->parts,
               .stop = job->stop,
               .context = job->context};
  const int status = 0 <= c.part && c.part < c.parts ? verify(&c) : UNREADABLE;
  if (status == PROVED && job->stated) job->stated(job->context, c.words, c.n, c.k);
  job->why = c.why ? c.why : "", job->line = c.line, job->nodes = c.nodes;
  job->a = c.a, job->doubly = c.doubly;
  release(&c);
  return status;
}
