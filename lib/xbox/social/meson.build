core_parts += {
  'xbox-social': files(
    'coverage.cpp',
    'graph_driver.cpp',
    'graph_model.cpp',
    'graph_view.cpp',
    'group_view.cpp',
    'mailbox.cpp',
    'read_lane.cpp',
    'roster.cpp',
    'roster_presence.cpp',
    'social_manager.cpp',
  ),
}
