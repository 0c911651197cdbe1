support_sources += files('playback.c')
unit_tests += files(
  'test-recorder.c',
  'test-recording.c',
  'test-what-if.c',
)
