socketcan_programs = []
foreach name : ['socketcan', 'socketcan-faults', 'socketcan-interface', 'socketcan-cli',
                'socketcan-lss']
  socketcan_programs += executable('test-' + name, 'test-' + name + '.c', 'kernel.c',
    dependencies: support_dep,
  )
endforeach
socketcan_programs += get_variable('socketcan_gui_tests', [])

# One test, so that the VM boots once.
test('socketcan', find_program('run-tests'),
  args: socketcan_programs,
  depends: get_variable('cli', []),
  workdir: meson.project_build_root(),
  protocol: 'tap',
  suite: 'socketcan',
  is_parallel: false,
  timeout: 1900,
)
