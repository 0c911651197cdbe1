unit_tests += files(
  'test-address.c',
)
