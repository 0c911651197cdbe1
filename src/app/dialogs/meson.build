app_sources += files(
  'dialog.c',
  'help.c',
  'list-dialog.c',
  'row-list.c',
  'row-view.c',
)
