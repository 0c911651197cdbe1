core_sources += files(
  'address.c',
  'error.c',
  'file.c',
  'number.c',
  'text.c',
)
