gui_tests += files(
  'test-window-keyboard.c',
  'test-window-tour.c',
)
