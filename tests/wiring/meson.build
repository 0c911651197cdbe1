unit_tests += files('test-pdo-setup.c', 'test-supervision.c')
