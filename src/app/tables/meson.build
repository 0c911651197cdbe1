app_sources += files(
  'curve-canvas.c',
  'curve-input.c',
  'curve-plot.c',
  'fit-dialog.c',
  'fit-job.c',
  'point-grid.c',
  'table-editor.c',
  'table-toolbar.c',
  'tables-page.c',
)
