unit_tests += files(
  'test-address.c',
  'test-file.c',
  'test-text.c',
)
