core_parts += {
  'xbox-services': files(
    'achievements.cpp',
    'context.cpp',
    'job.cpp',
    'leaderboards.cpp',
    'merge.cpp',
    'people.cpp',
    'presence.cpp',
    'privacy.cpp',
    'profile.cpp',
    'relationships.cpp',
    'reputation.cpp',
    'request.cpp',
    'statistics.cpp',
    'statistics_write.cpp',
  ),
  'call-outage': files(
    '../../call/outage/eventually.cpp',
    '../../call/outage/health.cpp',
    '../../call/outage/health_state.cpp',
    '../../call/outage/last_known.cpp',
  ),
}
