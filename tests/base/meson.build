support_sources += files('locales.c')

unit_tests += files(
  'test-address.c',
  'test-csv.c',
  'test-file.c',
  'test-portal.c',
  'test-text.c',
)
