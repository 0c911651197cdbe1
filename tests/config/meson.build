support_sources += files(
  'fault-injection.c',
  'random-applies.c',
  'random-settings.c',
  'device-bench.c',
)
unit_tests += files(
  'test-apply-link-lost.c',
  'test-apply-random-keeping.c',
  'test-apply-random.c',
  'test-apply-refused.c',
  'test-apply-strays-keeping.c',
  'test-apply-strays.c',
  'test-apply-unanswered.c',
  'test-apply.c',
  'test-cli-config.c',
  'test-config-corpus.c',
  'test-config-file.c',
  'test-config.c',
  'test-device-link.c',
  'test-plan.c',
)
