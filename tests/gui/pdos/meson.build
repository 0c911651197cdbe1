gui_tests += files('test-window-pdos.c')
