app_sources += files(
  'lss-actions.c',
  'lss-dialog.c',
  'lss-finder.c',
  'lss-form.c',
  'lss-runner.c',
  'lss-steps.c',
)
