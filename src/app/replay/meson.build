app_sources += files(
  'record-button.c',
  'transport-bar.c',
)
