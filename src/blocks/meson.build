blocks_sources = files(
  'controller.c',
  'counter.c',
  'digital-input.c',
  'filter.c',
  'input.c',
  'logic.c',
  'lookup-table.c',
  'scaling.c',
  'sensor.c',
  'span.c',
)
