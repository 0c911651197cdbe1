gui_deps = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  declare_dependency(compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
    '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
    '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
    '-DNT_UI_PATH="@0@/ui/"'.format(resource_root),
  ]),
]

app_main = files('main.c')
app_sources = files(
  'application.c',
  'style.c',
)

subdir('model')
subdir('widgets')
subdir('plot')
subdir('trend')
subdir('bus')
subdir('events')
subdir('frames')
subdir('replay')
subdir('objects')
subdir('inputs')
subdir('tables')
subdir('logic')
subdir('pdos')
subdir('supervision')
subdir('io')
subdir('flow')
subdir('overview')
subdir('dialogs')
subdir('files')
subdir('apply')
subdir('compare')
subdir('test-bench')
subdir('lss')
subdir('preferences')
subdir('window')

app_lib = static_library('nodetune-app', app_sources, resources['ui'],
  dependencies: [sim_dep, gui_deps],
)
app_dep = declare_dependency(link_with: app_lib, dependencies: [sim_dep, gui_deps])
