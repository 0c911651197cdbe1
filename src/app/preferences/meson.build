app_sources += files(
  'preferences-dialog.c',
  'preferences.c',
  'schema.c',
)

# Compiled in as well as installed; see schema.h.
schema_file = files(meson.project_source_root() / 'data' / app_id + '.gschema.xml')
compiled_schema = custom_target('gschemas.compiled',
  input: schema_file,
  output: 'gschemas.compiled',
  command: [
    find_program('glib-compile-schemas'), '--strict', '--targetdir=@OUTDIR@',
    meson.project_source_root() / 'data',
  ],
)
app_sources += custom_target('schema-resources.c',
  input: 'schema.gresource.xml',
  output: 'schema-resources.c',
  depends: compiled_schema,
  depfile: 'schema-resources.d',
  command: [
    find_program('glib-compile-resources'), '--generate-source', '--internal',
    '--c-name=nt_schema_file', '--sourcedir=@OUTDIR@', '--dependency-file=@DEPFILE@',
    '--target=@OUTPUT@', '@INPUT@',
  ],
)
