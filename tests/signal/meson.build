unit_tests += files(
  'test-history.c',
)
benchmarks += files('../bench/bench-history.c')
