suites += {
  'throttle': {
    'sources': files(
      '../call/rig.cpp',
      'fleet_test.cpp',
      'metrics_test.cpp',
      'pacer_test.cpp',
      'throttle_assert_test.cpp',
    ),
    'uses': ['muster-redis'],
  },
}
