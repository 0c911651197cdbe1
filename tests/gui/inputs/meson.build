gui_support_sources += files('inputs-harness.c')
gui_tests += files(
  'test-window-channels.c',
  'test-window-inputs.c',
)
