core_sources += files(
  'address.c',
  'csv.c',
  'error.c',
  'file.c',
  'memory.c',
  'number.c',
  'text.c',
)
