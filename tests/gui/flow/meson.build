gui_tests += files('test-window-preview.c')
