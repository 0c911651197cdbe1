core_sources += files(
  'data-type.c',
  'dictionary.c',
  'quantity.c',
  'value.c',
)
