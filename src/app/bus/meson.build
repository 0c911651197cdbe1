app_sources += files(
  'bus-banner.c',
  'bus-list.c',
  'bus-picker.c',
  'interface-dialog.c',
  'start-page.c',
)
