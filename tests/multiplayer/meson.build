suites += {
  'sessions': {
    'sources': files(
      'calls_test.cpp',
      'document_test.cpp',
      'handles_test.cpp',
      'rig.cpp',
      'smartmatch_test.cpp',
      'tracker_test.cpp',
      'update_test.cpp',
      'watch_test.cpp',
    ),
    'uses': ['muster-emulator'],
  },
}
