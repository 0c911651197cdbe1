unit_tests += files(
  'test-curve.c',
  'test-fit.c',
  'test-sheet.c',
)
