suites += {
  'playfab': {
    'sources': files(
      'backfill_test.cpp',
      'calls_test.cpp',
      'crash_test.cpp',
      'description_test.cpp',
      'find_match_test.cpp',
      'gsdk_test.cpp',
      'push_session_test.cpp',
      'recovery_test.cpp',
    ),
    'uses': ['muster-emulator'],
  },
}
