app_sources += files(
  'inputs-page.c',
)
