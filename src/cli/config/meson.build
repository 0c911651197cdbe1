cli_sources += files(
  'apply.c',
  'assignment.c',
  'diff.c',
  'dump.c',
  'flash.c',
  'preview-io.c',
  'preview.c',
  'remote-access.c',
  'set.c',
)
