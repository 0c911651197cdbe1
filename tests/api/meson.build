# Linked to the shared library, so that it sees no more than another program would.
test('test-api', executable('test-api', 'test-api.c', dependencies: [api_dep, support_dep]),
  depends: cli,
  protocol: 'tap',
  suite: 'unit',
  timeout: 900,
)

# Built here so that it gets the project's warnings. tests/install runs it.
executable('read-object', '../../examples/read-object.c', dependencies: api_dep)
