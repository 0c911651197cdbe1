support_sources += files('hostile.c', 'shape-list.c', 'shapes.c')

unit_tests += files(
  'test-cli-text.c',
  'test-limits.c',
  'test-named-paths.c',
  'test-resaved.c',
)
