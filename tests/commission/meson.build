support_sources += files('lss-rig.c')

unit_tests += files(
  'test-cli-lss.c',
  'test-lss-plan.c',
  'test-lss-procedure.c',
  'test-lss-search.c',
  'test-sim-lss.c',
)
