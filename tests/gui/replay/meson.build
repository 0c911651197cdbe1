gui_support_sources += files('replay-steps.c')
gui_tests += files(
  'test-window-frames.c',
  'test-window-recording.c',
  'test-window-workspace.c',
)
