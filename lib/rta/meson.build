core_parts += {
  'rta': files(
    'acceptance.cpp',
    'connection.cpp',
    'frame.cpp',
    'link.cpp',
    'machine.cpp',
    'message_queue.cpp',
    'registry.cpp',
  ),
}
