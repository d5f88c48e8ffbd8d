/* Preloaded, this makes a process's monotonic clock run FAST_CLOCK_PPM parts in a million fast. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <linux/futex.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>

static int (*real_gettime)(clockid_t, struct timespec *);
static long (*real_syscall)(long, ...);
static long long start;
static double excess;

static long long nanoseconds(const struct timespec *time) { return time->tv_sec * 1000000000LL + time->tv_nsec; }

static struct timespec stretched(const struct timespec *time, double rate) {
  long long moved = start + (long long)((double)(nanoseconds(time) - start) * rate);
  return (struct timespec){moved / 1000000000LL, moved % 1000000000LL};
}

__attribute__((constructor)) static void begin(void) {
  if (real_gettime) return;
  struct timespec now;
  real_syscall = dlsym(RTLD_NEXT, "syscall");
  real_gettime = dlsym(RTLD_NEXT, "clock_gettime");
  real_gettime(CLOCK_MONOTONIC, &now);
  start = nanoseconds(&now);
  excess = atof(getenv("FAST_CLOCK_PPM")) / 1e6;
}

int clock_gettime(clockid_t clock, struct timespec *time) {
  begin();
  int status = real_gettime(clock, time);
  if (clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW) *time = stretched(time, 1 + excess);
  return status;
}

/* Rust waits for a time on that clock, which the kernel must be given on its own. */
long syscall(long number, ...) {
  long given[6];
  struct timespec deadline;
  va_list list;
  va_start(list, number);
  for (int index = 0; index < 6; index++) given[index] = va_arg(list, long);
  va_end(list);
  begin();
  if (number == SYS_futex && (given[1] & 0x17f) == FUTEX_WAIT_BITSET && given[3]) {
    deadline = stretched((const struct timespec *)given[3], 1 / (1 + excess));
    given[3] = (long)&deadline;
  }
  return real_syscall(number, given[0], given[1], given[2], given[3], given[4], given[5]);
}
