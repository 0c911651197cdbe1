core_sources += files(
  'object-group.c',
  'pdo-review.c',
  'pdo-setup.c',
  'supervision.c',
)
