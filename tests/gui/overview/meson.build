gui_tests += files('test-window-overview.c')
