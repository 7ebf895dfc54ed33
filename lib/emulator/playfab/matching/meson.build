emulator_parts += {
  'matching': files(
    'explain.cpp',
    'group.cpp',
    'index.cpp',
    'matcher.cpp',
    'rules.cpp',
    'search.cpp',
    'snapshot.cpp',
    'teams.cpp',
    'ticket.cpp',
  ),
}
