foreach name : ['test-window-bus-faults', 'test-window-node-faults', 'test-window-disk-faults']
  test(name, executable(name, name + '.c', dependencies: gui_support_dep),
    protocol: 'tap',
    suite: 'gui',
    timeout: 900,
  )
endforeach

# Not of the window's suite, so that it also runs under the sanitizers.
test('test-rounds',
  executable('test-rounds', 'test-rounds.c', dependencies: gui_support_dep),
  protocol: 'tap',
  suite: 'leaks',
  timeout: 900,
)

socketcan_gui_tests += executable('test-window-kernel-faults',
  'test-window-kernel-faults.c',
  '../../socketcan/kernel.c',
  dependencies: gui_support_dep,
)
