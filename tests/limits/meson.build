support_sources += files('shape-list.c', 'shapes.c')

unit_tests += files(
  'test-limits.c',
)

benchmarks += files('../bench/bench-limits.c')
