core_parts += {
  'playfab': files(
    'access.cpp',
    'checks.cpp',
    'credentials.cpp',
    'ensure.cpp',
    'entity_authorizer.cpp',
    'find_match.cpp',
    'gsdk.cpp',
    'likeness.cpp',
    'matchmaking.cpp',
    'poll_schedule.cpp',
    'queues.cpp',
    'wait.cpp',
    'wire.cpp',
  ),
}

subdir('backfill')
subdir('push')
