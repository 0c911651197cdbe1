gui_tests += files('test-window-lss.c')
