core_sources += files(
  'backup.c',
  'compare.c',
  'config-file.c',
  'config.c',
  'draft-keeper.c',
  'draft.c',
  'edit.c',
  'node-move.c',
  'schema.c',
  'undo-history.c',
  'value-table.c',
)
