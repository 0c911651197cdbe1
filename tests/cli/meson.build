support_sources += files('cli-helpers.c')

unit_tests += files(
  'test-cli-decode.c',
  'test-cli-files.c',
  'test-cli-monitor.c',
  'test-cli-network.c',
  'test-cli-objects.c',
  'test-cli-profiles.c',
  'test-cli-usage.c',
)
