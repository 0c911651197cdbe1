core_sources += files(
  'address.c',
  'error.c',
  'file.c',
  'memory.c',
  'number.c',
  'text.c',
)
