gui_support_sources += files('steps.c')
gui_tests += files(
  'test-window-apply.c',
  'test-window-compare.c',
  'test-window-files.c',
  'test-window-preferences.c',
  'test-window-text.c',
  'test-window-write.c',
)
