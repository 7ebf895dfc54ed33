# Each folder adds its sources to one of these, under a name of its own.
core_parts = {}
emulator_parts = {}
trace_parts = {}
redis_parts = {}

subdir('base')
subdir('net')
subdir('json')
subdir('call')
subdir('rta')
subdir('playfab')
subdir('xbox')
subdir('emulator')
subdir('trace')
subdir('fleet')

libraries = [
  ['muster', core_parts, []],
  ['muster-emulator', emulator_parts, []],
  ['muster-trace', trace_parts, [dependency('libzip'), dependency('pugixml')]],
  ['muster-redis', redis_parts, [dependency('hiredis')]],
]

# By library name: what a program in this tree links.
uses = {}
foreach each : libraries
  name = each[0]
  deps = public_deps + private_deps + each[2]
  parts = []
  foreach part, sources : each[1]
    parts += static_library(
      name + '-' + part,
      sources,
      include_directories: [public_includes, private_includes],
      implicit_include_directories: false,
      dependencies: deps,
      build_by_default: false,
    )
  endforeach
  uses += {
    name: declare_dependency(
      include_directories: public_includes,
      link_with: parts,
      dependencies: public_deps + (name == 'muster' ? [] : [uses['muster']]),
    ),
  }
endforeach

# For tests and benchmarks that reach behind the public API.
internals = declare_dependency(include_directories: private_includes, dependencies: private_deps)
