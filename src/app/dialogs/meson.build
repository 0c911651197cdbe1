app_sources += files(
  'dialog.c',
  'list-dialog.c',
  'row-list.c',
  'row-view.c',
)
