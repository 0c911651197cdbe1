support_sources += files('eds-samples.c')
unit_tests += files(
  'test-eds-reader.c',
  'test-eds-values.c',
  'test-eds-writer.c',
  'test-leds.c',
  'test-library.c',
  'test-profile.c',
  'test-value.c',
)
