gui_tests += files('test-window-logic.c')
