app_sources += files(
  'entry-editor.c',
  'entry-facts.c',
  'object-item.c',
  'object-tree.c',
  'objects-page.c',
)
