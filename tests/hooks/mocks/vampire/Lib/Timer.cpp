#include "first.hpp"
#if COUNTERS
#include "counters.hpp"
#endif

int ticks;
#if MORE
#include "late.hpp"
#endif

void limitReached(int code);
void tick() { limitReached(ticks); }

void limitReached(int code) {
  announce();
  Mock::terminateImmediately(code);
}
