app_sources += files(
  'event-line.c',
  'events-page.c',
)
