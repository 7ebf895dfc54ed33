test(
  'limits',
  find_program('python3'),
  args: [files('limits_test.py'), muster_tool],
  env: test_env,
  timeout: 600,
)
