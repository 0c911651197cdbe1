support_sources += files('reading.c')
unit_tests += files(
  'test-candump.c',
  'test-capture.c',
  'test-log-corpus.c',
  'test-reader-formats.c',
  'test-reader.c',
)
