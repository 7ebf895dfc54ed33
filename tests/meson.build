catch2 = dependency(
  'catch2',
  version: '>=2.13',
  default_options: ['tests=false', 'warning_level=0', 'werror=false'],
)
catch2_main = dependency('catch2-with-main', required: false)
if not catch2_main.found()
  catch2_main = cpp.find_library('Catch2WithMain')
endif

test_env = environment({
  # Published API descriptions, recorded replies and real traces, which are not ours to ship.
  'MUSTER_EVIDENCE': meson.project_source_root() / '..' / 'shared',
  'MUSTER_SANITIZERS': get_option('b_sanitize'),
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})

python = find_program('python3')
subdir('support')

# Each folder adds 'name': {'sources': …, 'uses': [library names]} and becomes `test_name`.
suites = {}
subdir('base')
subdir('net')
subdir('json')
subdir('call')
subdir('throttle')
subdir('rta')
subdir('emulator')
subdir('matchmaker')
subdir('playfab')
subdir('xbox_auth')
subdir('xbox')
subdir('social')
subdir('mpsd')
subdir('multiplayer')
subdir('manager')
subdir('trace')
subdir('fuzz')
subdir('tool')
subdir('limits')
subdir('api')
subdir('docs')
subdir('packaging')
add_test_setup('quick', exclude_suites: 'packaging', is_default: true)
add_test_setup('full')

foreach name, suite : suites
  deps = [test_support]
  foreach library : suite['uses']
    deps += uses[library]
  endforeach
  # Optimising the tests' own code would double the time that they take to build.
  program = executable(
    'test_' + name,
    suite['sources'],
    dependencies: deps,
    override_options: get_option('buildtype') == 'plain' ? [] : ['optimization=0'],
  )
  test(
    name,
    program,
    args: ['--warn', 'NoAssertions'],
    env: test_env,
    depends: suite.get('depends', []),
    timeout: 900,
  )
endforeach

test('project', python, args: files('project_test.py'))

test('demo', muster_demo, env: test_env, suite: 'examples', timeout: 120)
foreach name, program : examples
  test('example_' + name, program, env: test_env, suite: 'examples', timeout: 120)
endforeach
