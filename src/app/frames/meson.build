app_sources += files(
  'frame-line.c',
  'frame-list.c',
  'frame-sender.c',
  'frames-page.c',
)
