cortex_m3 = find_program('cortex-m3')
random_steps = executable('random-steps', 'random-steps.c', random_blocks_source, blocks_sources,
  include_directories: source_root,
)

test('firmware', cortex_m3,
  args: ['test', random_steps],
  protocol: 'tap',
  suite: 'firmware',
  timeout: 900,
)
benchmark('firmware-size', cortex_m3, args: ['size'])
