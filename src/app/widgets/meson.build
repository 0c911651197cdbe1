app_sources += files(
  'facts.c',
  'feedback.c',
  'lamp.c',
  'page.c',
  'place-mark.c',
  'shorthand.c',
  'value-field.c',
)
