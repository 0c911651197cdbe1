fs = import('fs')

# Each folder adds to these lists. A test is one file and one program; helpers that
# several of them share go into support_sources.
support_sources = files('support/test-helpers.c', 'support/test-main.c')
unit_tests = []

subdir('base')
subdir('blocks')
subdir('can')
subdir('protocol')
subdir('dictionary')
subdir('client')
subdir('log')
subdir('signal')
subdir('monitor')
subdir('tuning')
subdir('recording')
subdir('io')
subdir('curve')
subdir('config')
subdir('wiring')
subdir('commission')
subdir('workspace')
subdir('sim')
subdir('cli')
subdir('limits')
subdir('faults')

# The emulated machines and the window's tests would take many times as long under sanitizers.
add_test_setup('sanitizers',
  exclude_suites: ['socketcan', 'firmware', 'gui'],
  env: {
    'G_SLICE': 'always-malloc',
    'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
    'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support/leaks.supp',
  },
  timeout_multiplier: 2,
)

test_root = include_directories('.')
support_lib = static_library('test-support', support_sources,
  c_args: [
    '-DNT_TEST_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
    '-DNT_TEST_BUILD_DIR="@0@"'.format(meson.project_build_root()),
  ],
  include_directories: test_root,
  dependencies: [sim_dep, check_dep, json_dep],
)
support_dep = declare_dependency(
  link_with: support_lib,
  include_directories: test_root,
  dependencies: [sim_dep, check_dep, json_dep],
)

foreach source : unit_tests
  name = fs.stem(source)
  test(name, executable(name, source, dependencies: support_dep),
    protocol: 'tap',
    suite: 'unit',
    timeout: 900,
  )
endforeach

subdir('api')
subdir('firmware')
if get_option('gui')
  subdir('gui')
  subdir('gui/faults')
endif
subdir('socketcan')
subdir('fuzz')
subdir('install')
subdir('language')
subdir('bench')
