core_parts += {
  'xbox-manager': files(
    'admission.cpp',
    'chores.cpp',
    'device.cpp',
    'game.cpp',
    'lobby.cpp',
    'multiplayer_manager.cpp',
    'picture.cpp',
    'properties.cpp',
    'reserved.cpp',
    'search.cpp',
    'seats.cpp',
    'tickets.cpp',
    'upkeep.cpp',
  ),
}
