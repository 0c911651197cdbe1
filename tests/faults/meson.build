support_sources += files('disk.c', 'outside.c')

unit_tests += files(
  'test-disk.c',
  'test-interrupted-apply.c',
  'test-pacing.c',
  'test-shared-id.c',
  'test-wire.c',
)
