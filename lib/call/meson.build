core_parts += {
  'call': files(
    'admission.cpp',
    'attempt.cpp',
    'backoff.cpp',
    'call_state.cpp',
    'classify.cpp',
    'client.cpp',
    'core.cpp',
    'gate.cpp',
    'hook_observer.cpp',
    'perform.cpp',
    'reconcile.cpp',
    'request_check.cpp',
    'retry_after.cpp',
    'retry_state.cpp',
    'token_cache.cpp',
  ),
}
