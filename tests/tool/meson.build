foreach name : ['call', 'emulator', 'wire']
  test(
    'tool_' + name,
    find_program('python3'),
    args: [files(name + '_test.py'), muster_tool],
    env: test_env,
    timeout: 300,
  )
endforeach
