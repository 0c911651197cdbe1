core_sources += files(
  'data-type.c',
  'dictionary.c',
  'eds.c',
  'eds-document.c',
  'eds-info.c',
  'eds-objects.c',
  'eds-pdos.c',
  'eds-value.c',
  'eds-writer.c',
  'quantity.c',
  'value.c',
)
