unit_tests += files('test-workspace.c')
