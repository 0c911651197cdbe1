unit_tests += files(
  'test-history.c',
  'test-signal.c',
)
