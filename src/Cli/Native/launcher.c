// The installed `slambench` on Linux. Starting .NET takes longer than most solves, so `solve` goes to a program that was
// compiled ahead of time, if there is one that this processor can run. All else goes to the managed tool.
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// Returns only if the program could not be started.
static void run_beside_me(const char *name, char **argv) {
  char path[PATH_MAX + 32] = {0};
  char *slash = readlink("/proc/self/exe", path, PATH_MAX) > 0 ? strrchr(path, '/') : NULL;
  if (slash) {
    strcpy(slash + 1, name);
    execv(path, argv);
  }
}

// The native programs have no chart library.
static int is_native_work(int argc, char **argv) {
  for (int i = 2; i < argc; i++) {
    if (strncmp(argv[i], "--plot", strlen("--plot")) == 0) return 0;
  }
  return argc > 1 && strcmp(argv[1], "solve") == 0;
}

static void run_native(char **argv) {
#ifdef __x86_64__
#define HAS __builtin_cpu_supports
  if (!(HAS("avx2") && HAS("fma") && HAS("bmi") && HAS("bmi2"))) return;
  if (HAS("avx512f") && HAS("avx512bw") && HAS("avx512cd") && HAS("avx512dq") && HAS("avx512vl")) {
    run_beside_me("slambench-solve-x86-64-v4", argv);
  }
  run_beside_me("slambench-solve-x86-64-v3", argv);
#else
  run_beside_me("slambench-solve-armv8-a", argv);
#endif
}

int main(int argc, char **argv) {
  if (is_native_work(argc, argv)) run_native(argv);
  run_beside_me("slambench-managed", argv);
  perror("error: slambench-managed cannot be started");
  return 2;
}
