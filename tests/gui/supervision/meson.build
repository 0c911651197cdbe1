gui_tests += files('test-window-supervision.c')
