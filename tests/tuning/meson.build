support_sources += files('settings.c')

unit_tests += files(
  'test-advice.c',
  'test-calibration.c',
  'test-cross-check.c',
  'test-examples.c',
  'test-input-scale.c',
  'test-layout.c',
  'test-preview.c',
  'test-rules-simulator.c',
  'test-rules.c',
  'test-stimulus.c',
)
