core_sources += files(
  'compare.c',
  'config.c',
  'edit.c',
  'node-move.c',
  'schema.c',
  'undo-history.c',
  'value-table.c',
)
