suites += {
  'matchmaker': {
    'sources': files(
      'backfill_test.cpp',
      'emulated_title.cpp',
      'explain_test.cpp',
      'large_match_test.cpp',
      'naive_checker.cpp',
      'property_test.cpp',
      'queue_test.cpp',
      'rate_limit_test.cpp',
      'rules_test.cpp',
      'sign_in_test.cpp',
      'ticket_test.cpp',
    ),
    'uses': ['muster-emulator'],
  },
}

test(
  'matchmaker_node',
  find_program('node/run.sh'),
  args: [muster_tool],
  env: test_env,
  timeout: 300,
)
