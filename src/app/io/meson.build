app_sources += files(
  'analog-form.c',
  'analog-view.c',
  'axis-plot.c',
  'channel-scale.c',
  'desk.c',
  'flag-check.c',
  'io-page.c',
  'level-control.c',
  'line-bank.c',
  'output-card.c',
  'output-driver.c',
  'trigger-gauge.c',
)
