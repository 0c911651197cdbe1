app_sources += files(
  'advice-view.c',
  'block-switcher.c',
  'facts.c',
  'feedback.c',
  'lamp.c',
  'option-chooser.c',
  'page.c',
  'place-mark.c',
  'setting-row.c',
  'shorthand.c',
  'value-field.c',
)
