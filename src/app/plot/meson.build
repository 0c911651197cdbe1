app_sources += files(
  'axis.c',
  'plot-draw.c',
  'plot-text.c',
  'plot-theme.c',
)
