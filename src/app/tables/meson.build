app_sources += files(
  'tables-page.c',
)
