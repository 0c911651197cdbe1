core_sources += files(
  'address.c',
  'companion.c',
  'csv.c',
  'error.c',
  'file.c',
  'key-file.c',
  'locale.c',
  'memory.c',
  'number.c',
  'path.c',
  'replacement.c',
  'text.c',
)

folders = configuration_data()
foreach name : ['prefix', 'bindir', 'datadir', 'localedir']
  folders.set_quoted('NT_' + name.to_upper(), get_option(name))
endforeach
configure_file(output: 'locale-folders.h', configuration: folders)
