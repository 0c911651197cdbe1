app_sources += files(
  'apply-dialog.c',
  'apply-row.c',
  'backups-dialog.c',
  'device-work.c',
  'report-dialog.c',
  'review-dialog.c',
)
