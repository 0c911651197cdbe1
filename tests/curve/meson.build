unit_tests += files(
  'test-curve.c',
  'test-fit.c',
  'test-sheet.c',
)
benchmarks += files('../bench/bench-fit.c')
