core_sources += files(
  'address.c',
  'error.c',
)
