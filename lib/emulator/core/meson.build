emulator_parts += {
  'core': files(
    'config.cpp',
    'fault_script.cpp',
    'front_desk.cpp',
    'message.cpp',
    'request_log.cpp',
    'router.cpp',
    'selector.cpp',
    'server.cpp',
    'setting.cpp',
    'socket_table.cpp',
    'timeline.cpp',
    'world.cpp',
  ),
}
