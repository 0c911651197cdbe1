api_lib = shared_library('nodetune', 'bus.c', 'errors.c', 'objects.c',
  dependencies: sim_dep,
  # The first number is the soname's, and stays. The second grows when functions are added.
  version: '0.1.0',
  link_args: [
    '-Wl,--version-script=' + meson.current_source_dir() / 'nodetune.map',
    # Its types stay registered with GObject, and a bus's thread may outlive the closing call.
    '-Wl,-z,nodelete',
  ],
  link_depends: 'nodetune.map',
  install: true,
)
api_dep = declare_dependency(
  link_with: api_lib,
  include_directories: include_directories('.'),
  dependencies: dependency('glib-2.0', include_type: 'system'),
)

install_headers('nodetune/nodetune.h', subdir: 'nodetune')
import('pkgconfig').generate(
  name: 'nodetune',
  description: 'CANopen for test benches',
  libraries: ['-L${libdir}', '-lnodetune'],
  requires: 'glib-2.0 >= 2.74',
)
