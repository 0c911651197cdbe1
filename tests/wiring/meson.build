unit_tests += files('test-pdo-setup.c')
