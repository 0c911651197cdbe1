core_sources += files(
  'cells.c',
  'curve.c',
  'fit.c',
  'polyline-grid.c',
  'polyline.c',
  'series.c',
  'sheet.c',
)
