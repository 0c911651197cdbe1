sim_sources = files(
  'access.c',
  'behaviour.c',
  'device.c',
  'devices/ax031701/ax031701.c',
  'devices/ax031701/objects.c',
  'devices/ax031701/rules.c',
  'devices/cia401/chipf40.c',
  'devices/cia401/dat7016.c',
  'devices/cia401/mcb402.c',
  'devices/cia401/module.c',
  'devices/generic.c',
  'devices/mcan4sg.c',
  'emergency.c',
  'error-control.c',
  'lss.c',
  'memory.c',
  'network.c',
  'pdo-rules.c',
  'pdos.c',
  'sdo-server.c',
  'server.c',
  'sync.c',
)

sim_lib = static_library('nodetune-sim', sim_sources, dependencies: core_dep)
sim_dep = declare_dependency(link_with: sim_lib, dependencies: core_dep)
