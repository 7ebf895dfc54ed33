suites += {
  'base': {
    'sources': files('encoding_test.cpp', 'error_test.cpp', 'time_text_test.cpp', 'wait_test.cpp'),
    'uses': ['muster'],
  },
}
