core_sources += files(
  'pdo-review.c',
  'pdo-setup.c',
)
