tool_sources = ['command.cpp']
tool_commands = ''
foreach name : ['call', 'watch', 'emulate', 'login', 'trace', 'demo']
  if import('fs').exists(name + '.cpp')
    tool_sources += name + '.cpp'
    tool_commands += 'add("@0@", define_@0@);'.format(name)
  endif
endforeach
tool_deps = [uses['muster-emulator'], uses['muster-trace'], internals, dependency('CLI11')]

muster_tool = executable(
  'muster',
  'main.cpp',
  cpp_args: '-DMUSTER_COMMANDS=' + tool_commands,
  link_with: static_library('tool-commands', tool_sources, dependencies: tool_deps),
  dependencies: tool_deps,
  install: true,
)
