random_blocks_source = files('random-blocks.c')
support_sources += random_blocks_source

unit_tests += files(
  'test-block-properties.c',
  'test-gain.c',
  'test-input.c',
  'test-io-blocks.c',
  'test-logic.c',
  'test-lookup-table.c',
)
