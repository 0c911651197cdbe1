cli_sources = files(
  'connection.c',
  'field.c',
  'frame-output.c',
  'interrupt.c',
  'invocation.c',
  'log-input.c',
  'main.c',
  'object-access.c',
  'output.c',
  'preview-log.c',
  'rows.c',
  'starter.c',
  'tally.c',

  'commands/check.c',
  'commands/decode.c',
  'commands/inspect.c',
  'commands/interfaces.c',
  'commands/lss.c',
  'commands/monitor.c',
  'commands/nmt.c',
  'commands/read.c',
  'commands/scan.c',
  'commands/sim.c',
  'commands/write.c',
)

subdir('config')
