core_sources += files('portal.c')
