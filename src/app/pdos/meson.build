app_sources += files(
  'bit-strip.c',
  'mapping-editor.c',
  'pdo-editor.c',
  'pdo-text.c',
  'pdos-page.c',
)
