suites += {
  'mpsd': {
    'sources': files(
      'access_test.cpp',
      'handle_test.cpp',
      'initialization_test.cpp',
      'property_test.cpp',
      'recording_test.cpp',
      'rig.cpp',
      'session_test.cpp',
      'smartmatch_test.cpp',
      'timer_test.cpp',
    ),
    'uses': ['muster-emulator'],
  },
}
