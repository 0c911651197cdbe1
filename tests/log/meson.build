unit_tests += files(
  'test-candump.c',
)
