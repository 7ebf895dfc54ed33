subdir('matching')

emulator_parts += {
  'playfab': files(
    'attributes.cpp',
    'calls.cpp',
    'control.cpp',
    'field.cpp',
    'hub.cpp',
    'identities.cpp',
    'install.cpp',
    'matchmaker.cpp',
    'notifications.cpp',
    'object_calls.cpp',
    'passes.cpp',
    'queue_calls.cpp',
    'queue_config.cpp',
    'rate_limiter.cpp',
    'rule_config.cpp',
    'sign_in_calls.cpp',
    'ticket_calls.cpp',
    'wire.cpp',
  ),
}
