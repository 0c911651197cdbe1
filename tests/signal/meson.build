unit_tests += files(
  'test-history.c',
  'test-signal.c',
)
benchmarks += files('../bench/bench-history.c')
