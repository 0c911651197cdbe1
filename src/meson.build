source_root = include_directories('.')

subdir('blocks')
subdir('core')
subdir('sim')
subdir('api')
subdir('cli')
if get_option('gui')
  subdir('app')
endif
