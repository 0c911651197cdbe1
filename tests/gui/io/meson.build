gui_support_sources += files('io-harness.c')
gui_tests += files(
  'test-window-io-inputs.c',
  'test-window-io-outputs.c',
)
