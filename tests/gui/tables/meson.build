gui_support_sources += files('tables-harness.c')
gui_tests += files(
  'test-tables-curve.c',
  'test-tables-fit.c',
  'test-tables-settings.c',
)
