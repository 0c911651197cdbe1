core_sources = []

# Each folder may include only those listed before it.
subdir('base')
subdir('sandbox')
subdir('can')
subdir('protocol')
subdir('dictionary')
subdir('client')
subdir('log')
subdir('signal')
subdir('monitor')
subdir('tuning')
subdir('io')
subdir('recording')
subdir('curve')
subdir('config')
subdir('wiring')
subdir('commission')
subdir('workspace')

core_deps = [gio_dep, socketcan_dep, math_dep]
core_lib = static_library('nodetune', core_sources, blocks_sources, resources['devices'],
  include_directories: source_root,
  dependencies: core_deps,
)
core_dep = declare_dependency(
  link_with: core_lib,
  include_directories: source_root,
  dependencies: core_deps,
)
