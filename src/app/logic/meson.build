app_sources += files(
  'logic-page.c',
)
