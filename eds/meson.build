# Every file of this folder is compiled in, under /app/nodetune/Nodetune/devices.
device_list = custom_target('devices.gresource.xml',
  output: 'devices.gresource.xml',
  command: [find_program('list-resources'), meson.current_source_dir(), '@OUTPUT@'],
  build_always_stale: true,
)
device_resources = custom_target('device-resources.c',
  input: device_list,
  output: 'device-resources.c',
  depfile: 'device-resources.d',
  command: [
    find_program('glib-compile-resources'), '--generate-source', '--internal',
    '--c-name=nt_devices', '--sourcedir', meson.current_source_dir(),
    '--dependency-file=@DEPFILE@', '--target=@OUTPUT@', '@INPUT@',
  ],
)
