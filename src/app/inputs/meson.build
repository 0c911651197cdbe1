app_sources += files(
  'calibration-panel.c',
  'device-calibration.c',
  'input-form.c',
  'input-reading.c',
  'input-strip.c',
  'inputs-page.c',
  'received-grid.c',
  'scale-picture.c',
  'scale-plot.c',
  'unit-row.c',
)
