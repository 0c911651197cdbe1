unit_tests += files(
  'test-adding-a-device.c',
  'test-channels.c',
  'test-cli-preview-io.c',
  'test-io-apply.c',
  'test-io-preview.c',
  'test-io-profiles.c',
  'test-vendor-files.c',
)
